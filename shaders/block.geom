// Turns a box into the three faces that the eye can see, after trimming it to the section.
layout(points) in;
layout(triangle_strip, max_vertices = 12) out;

uniform vec3 keptLow, keptHigh;

in vec3 low[], high[], base[];
out vec2 uv;
flat out vec3 shade;

void main() {
    vec3 a = max(low[0], keptLow), b = min(high[0], keptHigh);
    if (any(lessThanEqual(b - a, 1e-3 * (high[0] - low[0])))) return;
    vec3 eye = towardEye((toEye * vec4((a + b) / 2.0, 1)).xyz);
    for (int axis = 0; axis < 3; axis++) {
        vec3 normal = normalize(normalToEye[axis]);
        float side = step(0.0, dot(normal, eye));
        vec3 lit = develop(0.85 * base[0] * matte(normal * (2.0 * side - 1.0)));
        for (int vertex = 0; vertex < 4; vertex++) {
            uv = squareCorner(vertex);
            shade = lit;
            vec3 corner = axis == 0 ? vec3(side, uv) : axis == 1 ? vec3(uv.x, side, uv.y) : vec3(uv, side);
            gl_Position = projection * toEye * vec4(mix(a, b, corner), 1);
            EmitVertex();
        }
        EndPrimitive();
    }
}
