uniform vec4 area;  // left, top, width and height in pixels

out vec2 uv;

void main() {
    uv = squareCorner(gl_VertexID);
    gl_Position = vec4((2.0 * (area.xy + uv * area.zw) / viewport - 1.0) * vec2(1, -1), 0, 1);
}
