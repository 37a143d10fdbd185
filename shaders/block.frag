uniform float width;  // of the outline, in pixels

in vec2 uv;
flat in vec3 shade;
out vec4 pixel;

void main() {
    vec2 grain = max(fwidth(uv), 1e-9), room = min(uv, 1.0 - uv) / grain;
    // Outlines thin out on cells that they would otherwise cover.
    float line = (1.0 - smoothstep(0.0, width, min(room.x, room.y))) * (1.0 - 0.8 * smoothstep(0.05, 0.5, max(grain.x, grain.y)));
    pixel = vec4(shade * (1.0 - 0.6 * line), 1);
}
