// Finds how much of the light from all around reaches each pixel, from the depths of those near it.
// It works at half the size. Each pixel of a 4 by 4 tile looks in other directions; shade.frag averages them.
uniform sampler2D depths;

out vec4 pixel;

vec3 pointAt(vec2 at) {
    at = clamp(floor(at), vec2(0), viewport - 1.0);
    vec3 clip = 2.0 * vec3((at + 0.5) / viewport, texelFetch(depths, ivec2(at), 0).r) - 1.0;
    vec2 lens = vec2(projection[0][0], projection[1][1]);
    if (isOrthographic()) return vec3(clip.xy / lens, (clip.z - projection[3][2]) / projection[2][2]);
    return vec3(clip.xy / lens, -1) * projection[3][2] / (clip.z + projection[2][2]);
}

// slope follows the surface on whichever side it does not end.
vec3 slope(vec3 point, vec2 at, vec2 way) {
    vec3 after = pointAt(at + way) - point, before = point - pointAt(at - way);
    return abs(after.z) < abs(before.z) ? after : before;
}

void main() {
    const int probes = 8;
    const float spread = 0.11;  // of the picture's height
    ivec2 cell = ivec2(gl_FragCoord.xy);
    vec2 at = vec2(2 * cell) + 1.0;
    vec3 point = pointAt(at), normal = cross(slope(point, at, vec2(1, 0)), slope(point, at, vec2(0, 1)));
    normal /= max(length(normal), 1e-30);
    float reach = 4.0 * spread * (projection * vec4(point, 1)).w / projection[1][1];
    int turn = (cell.x & 3) * 4 + (cell.y & 3);
    float blocked = 0.0, angle = 0.3927 * float(turn), start = (float(turn * 7 & 15) + 0.5) / 16.0;
    vec2 way = vec2(cos(angle), sin(angle));
    for (int i = 0; i < probes; i++) {
        float share = (float(i) + start) / float(probes);
        vec3 toward = pointAt(at + way * (2.0 + share * sqrt(share) * spread * viewport.y)) - point;
        float away = max(length(toward), 1e-30);
        blocked += max(dot(toward, normal) / away - 0.08, 0.0) * max(1.0 - away / reach, 0.0);
        way = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * way;  // the golden angle
    }
    bool sky = texelFetch(depths, min(ivec2(at), ivec2(viewport) - 1), 0).r == 1.0;
    pixel = vec4(sky ? 0.0 : blocked / float(probes));
}
