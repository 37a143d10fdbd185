layout(location = 0) in vec3 position;
layout(location = 1) in vec4 ink;

uniform float radius;  // in the eye's frame

flat out vec3 base;

void main() {
    vec4 point = toEye * vec4(position, 1);
    base = toLinear(ink.rgb);
    gl_Position = kept(point.xyz) < 0.0 ? vec4(0, 0, 2, 1) : projection * point;
    gl_PointSize = clamp(radius * projection[1][1] * viewport.y / gl_Position.w, 1.5, 96.0);
}
