// A shader as Shadertoy has them: paste another over it. Each uniform is a setting, a slider and a track.
uniform float rings; // = 7 [1, 24]
uniform float twist; // = 0.6 [-2, 2]
uniform vec3 tint; // = vec3(1.0, 0.35, 0.55) color

void mainImage(out vec4 color, in vec2 pixel) {
  vec2 place = (2.0 * pixel - iResolution.xy) / iResolution.y;
  float radius = length(place);
  float angle = atan(place.y, place.x) + twist * sin(3.0 * radius - iTime);
  float wave = sin(rings * log(radius + 0.05) + 0.8 * sin(6.0 * angle) - 2.0 * iTime);
  float glow = 0.09 / (abs(wave) + 0.07) * smoothstep(0.0, 0.5, radius);
  vec3 hue = mix(tint, tint.bgr, smoothstep(0.2, 1.6, radius));
  color = vec4(1.0 - exp(-1.6 * glow * hue - vec3(0.01, 0.0, 0.04)), 1.0);
}
