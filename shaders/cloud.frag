flat in vec3 base, facing;
out vec4 pixel;

void main() {
    vec2 offset = (2.0 * gl_PointCoord - 1.0) * vec2(1, -1);
    bool isBall = facing == vec3(0);
    // A disc is seen as an ellipse, though never so thin that it vanishes.
    float rise = dot(offset, facing.xy) / max(abs(facing.z), 0.3), room = 1.0 - dot(offset, offset) - rise * rise;
    if (room < 0.0) discard;
    pixel = vec4(develop(base * matte(isBall ? vec3(offset, sqrt(room)) : facing)), 1);
}
