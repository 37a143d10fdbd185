// A metallic-roughness material in the studio. TEXTURED and PATTERNED add what few materials need.
uniform vec4 color;    // linear, with opacity
uniform vec4 finish;   // metallic, roughness, specular, transmission
uniform vec3 emission;

in vec3 point, facing, local;
in vec2 uv;
out vec4 pixel;

#ifdef TEXTURED
uniform sampler2D picture;
#endif

#ifdef PATTERNED
uniform vec4 pattern;       // its colour, and its kind: checker, wood, marble, granite
uniform vec4 patternPlace;  // the offset and the scale that take a local point to it

vec4 scatter(uvec4 seeds) {
    seeds *= 2654435761u;
    return vec4((seeds ^ seeds >> 15) * 2246822519u >> 16) / 65535.0;
}

float noise(vec3 p) {
    vec3 cell = floor(p), t = smoothstep(0.0, 1.0, p - cell);
    uvec3 whole = uvec3(ivec3(cell)) * uvec3(1, 57, 1013);
    uvec4 seeds = whole.x + whole.y + whole.z + uvec4(0, 57, 1013, 1070);
    vec4 x = mix(scatter(seeds), scatter(seeds + 1u), t.x);
    vec2 y = mix(x.xz, x.yw, t.y);
    return mix(y.x, y.y, t.z) - 0.5;
}

float figure() {
    vec3 p = local * patternPlace.w + patternPlace.xyz;
    vec3 width = fwidth(p) + 1e-5;
    if (pattern.a == 0.0) {
        // Faces often lie exactly between two cubes. Squares fade to their mean as they shrink.
        vec3 wave = abs(fract((p + 2e-3 - 0.5) / 2.0) - 0.5) * 2.0 - 0.5;
        wave = clamp(2.0 * wave / width, -1.0, 1.0) * clamp(2.0 - 2.0 * width, 0.0, 1.0);
        return 0.5 - 0.5 * wave.x * wave.y * wave.z;
    }
    vec3 q = p * (pattern.a == 1.0 ? vec3(0.06, 0.22, 0.22) : vec3(pattern.a == 2.0 ? 0.55 : 1.0));
    float warp = noise(q) + 0.5 * noise(2.03 * q.yzx + 7.1) + 0.25 * noise(4.1 * q.zxy + 3.7);
    if (pattern.a == 1.0) {
        float phase = fract(length(p.yz + vec2(0.07, 0.05) * p.x + vec2(3.3, 5.1)) + 1.1 * warp);
        return 0.12 + 0.68 * smoothstep(0.25, 0.88, phase) * (1.0 - smoothstep(0.88, 1.0, phase));
    }
    float vein = 1.0 - abs(sin(dot(p, vec3(0.9, 0.5, 1.1)) + 5.0 * warp));
    return pattern.a == 2.0 ? 0.8 * pow(vein, 7.0) + 0.2 * vein * vein : smoothstep(-0.02, 0.3, warp);
}
#endif

// mirrored is the studio as a surface of some roughness reflects it: a floor, dark walls, a ceiling
// and the soft boxes of the lights.
float mirrored(vec3 dir, float roughness) {
    float blur = 0.06 + 0.7 * roughness;
    float room = 0.12 + 0.55 * smoothstep(0.2 - blur, 0.6 + blur, dir.y) + (0.42 - 0.2 * dir.x) * smoothstep(0.1 - blur, 0.2 + blur, -dir.y);
    float spread = 0.03 + 1.1 * roughness * roughness * roughness;
    vec3 glare = exp((vec3(dot(dir, keyLight), dot(dir, fillLight), dot(dir, rimLight)) - 1.0) / spread) / spread;
    return room + dot(glare, vec3(0.36, 0.13, 0.16));
}

void main() {
    vec3 base = color.rgb;
#ifdef PATTERNED
    base = mix(base, pattern.rgb, figure());
#endif
#ifdef TEXTURED
    base *= toLinear(texture(picture, vec2(uv.x, 1.0 - uv.y)).rgb);
#endif
    vec3 eye = towardEye(point), normal = normalize(gl_FrontFacing ? facing : -facing);
    float metallic = finish.x, roughness = finish.y, slant = 1.0 - min(abs(dot(normal, eye)), 1.0);
    float grazing = slant * slant * slant * slant * slant * (1.0 - roughness);
    vec3 fresnel = mix(vec3(finish.z * mix(0.04, 1.0, grazing)), mix(base, vec3(1), grazing), metallic);
    vec3 shine = fresnel * mirrored(reflect(-eye, normal), roughness);
    vec3 light = (1.0 - metallic) * (1.0 - 0.55 * finish.w) * base * matte(normal) + shine + emission;
    // Glass hides more toward its rim and in its highlights.
    float opacity = mix(color.a, 1.0, finish.w * min(0.7 * slant * slant * slant + shine.g, 1.0));
    pixel = vec4(develop(light) * opacity, opacity);
}
