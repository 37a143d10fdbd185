// Widens a segment into a ribbon, since core OpenGL has only hairlines.
layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

uniform float width;  // in pixels

in vec4 endInk[];
out vec4 ink;

// shorten keeps the part of a segment where a quantity, given at its ends, is not negative.
bool shorten(inout vec4 a, inout vec4 b, float atA, float atB) {
    vec4 crossing = mix(a, b, atA / (atA - atB));
    if (atA < 0.0) a = crossing;
    if (atB < 0.0) b = crossing;
    return atA >= 0.0 || atB >= 0.0;
}

// lifted projects a point from two pixels nearer the eye, so that the faces beside a line do not hide it.
vec4 lifted(vec4 p) {
    float pixel = 2.0 * (projection * p).w / (projection[1][1] * viewport.y);
    return projection * vec4(p.xyz + 2.0 * pixel * towardEye(p.xyz), 1);
}

void emit(vec4 end, vec2 aside) {
    ink = endInk[0];
    gl_Position = end + vec4(aside * end.w, 0, 0);
    EmitVertex();
}

void main() {
    vec4 a = gl_in[0].gl_Position, b = gl_in[1].gl_Position;
    if (!shorten(a, b, kept(a.xyz) + 1e-5, kept(b.xyz) + 1e-5)) return;
    a = lifted(a);
    b = lifted(b);
    if (!shorten(a, b, a.z + a.w, b.z + b.w)) return;
    vec2 along = (b.xy / b.w - a.xy / a.w) * viewport;
    vec2 aside = vec2(-along.y, along.x) / max(length(along), 1e-9) * width / viewport;
    emit(a, aside);
    emit(a, -aside);
    emit(b, aside);
    emit(b, -aside);
}
