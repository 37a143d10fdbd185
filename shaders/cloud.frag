flat in vec3 base;
out vec4 pixel;

void main() {
    vec2 offset = 2.0 * gl_PointCoord - 1.0;
    if (dot(offset, offset) > 1.0) discard;
    pixel = vec4(develop(base * matte(normalize(vec3(offset.x, -offset.y, 1.5)))), 1);
}
