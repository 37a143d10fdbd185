// The ground: a square from -1 to 1, which toEye places.
out vec2 corner;

void main() {
    corner = 2.0 * squareCorner(gl_VertexID) - 1.0;
    gl_Position = projection * toEye * vec4(corner, 0, 1);
}
