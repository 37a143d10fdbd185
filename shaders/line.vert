layout(location = 0) in vec3 position;
layout(location = 1) in vec4 ink;

out vec4 endInk;

void main() {
    endInk = ink;
    gl_Position = toEye * vec4(position, 1);
}
