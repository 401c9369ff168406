// The eclipse through a long lens, behind bands of thin cloud.
#include "eclipse.glsl"

uniform float moon; // = -1.2 [-2.2, 2.2]
uniform float size; // = 0.6 [0.1, 2]
uniform float clouds; // = 1 [0, 1]

void mainImage(out vec4 color, in vec2 pixel) {
  vec2 p = centred(pixel, iResolution.xy);
  vec2 q = p / size;
  float day = daylight(moon);
  float low = smoothstep(1.1, -1.3, p.y);
  vec3 sky = mix(INK + 0.08 * INDIGO * low, dusk(0.9 * low), day);
  vec3 light = eclipse(sky, q, moon, 2.0 / (iResolution.y * size));

  vec2 drift = vec2(0.45 * q.x + 0.05 * iTime, 4.0 * q.y + 0.25 * q.x);
  float cloud = 0.68 * noise(drift) + 0.32 * noise(drift * vec2(3.1, 2.7) + 0.06 * iTime);
  cloud = clouds * smoothstep(0.45, 0.8, cloud) * smoothstep(0.25, -0.9, q.y);
  vec3 lit = sky * 0.5 + CORAL * day * 0.9 / (1.0 + 0.6 * dot(q, q));
  color = expose(mix(light, lit, min(1.0, 1.25 * cloud)), pixel);
}
