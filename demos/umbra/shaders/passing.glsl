// A transition in which the next picture passes in front as the moon does. Its burning edge bends the light beside it.
uniform float heading; // = -0.1 [-0.5, 0.5]

vec4 transition(vec2 uv) {
  vec2 shape = vec2(ratio, 1.0);
  vec2 way = vec2(cos(6.2831853 * heading), sin(6.2831853 * heading));
  float corner = 0.5 * length(shape);
  vec2 p = (uv - 0.5) * shape + way * (1.0 - progress) * 1.7 * corner;
  float gap = length(p) - corner * mix(0.65, 1.05, progress * progress);
  float strength = min(1.0, 6.0 * progress * (1.0 - progress));
  float above = max(gap, 0.0);
  vec2 bend = p / (length(p) + 1e-4) / shape * strength * 0.09 / (1.0 + 14.0 * above);
  vec3 behind = getFromColor(uv - bend).rgb;
  behind += strength * (vec3(1.0, 0.42, 0.25) * 0.6 / (1.0 + 16.0 * above) + vec3(1.0, 0.9, 0.7) / (1.0 + 160.0 * above));
  vec3 ahead = getToColor(uv).rgb * (1.0 - 0.85 * strength * smoothstep(-0.45, 0.0, gap));
  return vec4(mix(ahead, behind, smoothstep(-0.002, 0.002, gap)), 1.0);
}
