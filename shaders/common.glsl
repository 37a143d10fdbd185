// Shading is done in the eye's frame: X right, Y up, and the camera's target at Z = -1.
uniform mat4 projection;
uniform mat4 toEye;        // from the frame of what is drawn
uniform mat3 normalToEye;
uniform vec4 section;      // what has a positive product with this is cut away
uniform vec2 viewport;     // in pixels

bool isOrthographic() { return projection[3][3] == 1.0; }

// towardEye is the direction from a point to the eye.
vec3 towardEye(vec3 point) { return isOrthographic() ? vec3(0, 0, 1) : normalize(-point); }

// kept is positive for the points that the section leaves.
float kept(vec3 point) { return -dot(section, vec4(point, 1)); }

// The studio's lights go with the camera.
const vec3 keyLight = vec3(-0.50, 0.58, 0.6431);
const vec3 fillLight = vec3(0.8552, -0.0950, 0.5095);
const vec3 rimLight = vec3(0.3578, 0.7155, -0.6);

// matte is what a white matte surface shows.
vec3 matte(vec3 normal) {
    return mix(vec3(0.17, 0.165, 0.16), vec3(0.32, 0.33, 0.35), 0.5 + 0.5 * normal.y)
        + vec3(0.92, 0.90, 0.86) * max(dot(normal, keyLight), 0.0)
        + vec3(0.20, 0.21, 0.23) * max(dot(normal, fillLight), 0.0)
        + 0.25 * max(dot(normal, rimLight), 0.0);
}

vec3 toLinear(vec3 srgb) { return srgb * (srgb * (srgb * 0.305306 + 0.682171) + 0.012523); }

// develop turns light into sRGB. Above a knee, the brightest channel bends toward 1.
vec3 develop(vec3 light) {
    const float knee = 0.7;
    float peak = max(max(light.r, light.g), max(light.b, knee));
    float eased = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
    light = max(mix(vec3(eased), light * eased / peak, 1.0 / (1.0 + 0.25 * (peak - eased))), 0.0);
    return min(12.92 * light, max(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 0.04));
}

// squareCorner is a corner of the unit square, drawn as a strip of four vertices.
vec2 squareCorner(int vertex) { return vec2(vertex & 1, vertex >> 1); }
