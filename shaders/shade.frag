// Darkens the picture by the mean of a tile of what occlusion.frag found.
uniform sampler2D occlusion;

out vec4 pixel;

void main() {
    vec2 texel = 1.0 / vec2(textureSize(occlusion, 0)), at = gl_FragCoord.xy / 2.0 * texel;
    float sum = texture(occlusion, at + texel).r + texture(occlusion, at - texel).r
        + texture(occlusion, at + vec2(texel.x, -texel.y)).r + texture(occlusion, at + vec2(-texel.x, texel.y)).r;
    pixel = vec4(0, 0, 0, min(0.27 * sum, 0.6));
}
