layout(location = 0) in vec4 ball;    // its centre and radius
layout(location = 1) in vec3 normal;  // zero if it is a ball and not a disc
layout(location = 2) in vec4 ink;

flat out vec3 base, facing;

void main() {
    vec4 point = toEye * vec4(ball.xyz, 1);
    base = toLinear(ink.rgb);
    facing = normalToEye * normal;
    facing *= sign(dot(facing, towardEye(point.xyz))) / max(length(facing), 1e-20);
    gl_Position = kept(point.xyz) < 0.0 ? vec4(0, 0, 2, 1) : projection * point;
    gl_PointSize = clamp(ball.w * length(toEye[0].xyz) * projection[1][1] * viewport.y / gl_Position.w, 1.5, 128.0);
}
