// A square of the section plane, which toEye places. The stencil limits it to the inside of a solid.
uniform vec3 hatching;  // the phase of the lines at the origin, and its growth along each side

out float phase;

void main() {
    vec2 corner = 2.0 * squareCorner(gl_VertexID) - 1.0;
    phase = dot(hatching, vec3(1, corner));
    gl_Position = projection * toEye * vec4(corner, 0, 1);
}
