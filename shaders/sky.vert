out float height;

void main() {
    vec2 corner = squareCorner(gl_VertexID);
    height = corner.y;
    gl_Position = vec4(2.0 * corner - 1.0, 0, 1);
}
