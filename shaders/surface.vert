layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 coordinates;

out vec3 point, facing, local;
out vec2 uv;

void main() {
    point = (toEye * vec4(position, 1)).xyz;
    facing = normalToEye * normal;
    local = position;
    uv = coordinates;
    gl_ClipDistance[0] = kept(point);
    gl_Position = projection * vec4(point, 1);
}
