uniform vec4 color;

in float phase;
out vec4 pixel;

void main() {
    float width = fwidth(phase);
    float line = (1.0 - smoothstep(0.3 * width, 1.2 * width, abs(fract(phase) - 0.5))) * (1.0 - smoothstep(0.15, 0.4, width));
    vec3 base = mix(mix(color.rgb, vec3(1), 0.22), 0.3 * color.rgb, line);
    pixel = vec4(develop(base * (0.35 + 0.65 * matte(normalize(normalToEye[2])))), 1);
}
