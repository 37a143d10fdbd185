uniform vec4 color;    // sRGB
uniform vec3 ruling;   // the middle, in steps from a heavy line, and the steps from there to the rim
uniform vec2 origin;   // where the axes cross, from -1 to 1
uniform float width;   // of a line, in pixels

in vec2 corner;
out vec4 pixel;

// lines covers the whole numbers, and fades where they crowd.
float lines(vec2 at) {
    vec2 grain = fwidth(at);
    vec2 cover = (1.0 - smoothstep(0.0, width, abs(fract(at + 0.5) - 0.5) / grain)) * (1.0 - smoothstep(0.1, 0.5, grain));
    return max(cover.x, cover.y);
}

void main() {
    vec2 at = ruling.xy + ruling.z * corner;
    vec2 axis = 1.0 - smoothstep(0.3 * width, 1.3 * width, abs(corner - origin) / fwidth(corner));
    pixel = vec4(color.rgb, 1) * max(0.2 * lines(at), 0.42 * lines(at / 10.0));
    pixel = mix(pixel, vec4(0.85, 0.28, 0.23, 1), 0.7 * axis.y);
    pixel = mix(pixel, vec4(0.24, 0.62, 0.31, 1), 0.7 * axis.x);
    pixel *= 1.0 - smoothstep(0.25, 1.0, length(corner));
}
