uniform vec4 top, bottom;  // sRGB

in float height;
out vec4 pixel;

void main() {
    // A little noise hides the steps between shades.
    float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
    pixel = vec4(mix(bottom.rgb, top.rgb, height) + 0.9 * dither / 255.0, 1);
}
