layout(location = 0) in vec3 least;
layout(location = 1) in vec3 greatest;
layout(location = 2) in vec4 ink;

out vec3 low, high, base;

void main() {
    low = least;
    high = greatest;
    base = toLinear(ink.rgb);
}
