// The sun and the moon. Places are in radii of the sun, from its middle. `moon` is how far the moon is along its path:
// it touches the sun at -2, covers it at 0 and leaves it at 2.
#pragma once
#include "light.glsl"

const vec2 PATH = vec2(0.82, -0.57);

float daylight(float moon) {
  return smoothstep(-0.3, 1.2, abs(moon)) * smoothstep(0.0, 0.2, abs(moon));
}

// The last bead of the sun, with its flare.
vec3 diamond(vec2 p, float moon) {
  float strength = smoothstep(0.015, 0.05, abs(moon)) * smoothstep(0.3, 0.07, abs(moon));
  vec2 d = p + PATH * sign(moon);
  float core = 0.05 / (0.002 + dot(d, d)) / (1.0 + 2.0 * dot(d, d));
  float streak = 0.0016 / (0.0005 + d.y * d.y) / (1.0 + 2.0 * d.x * d.x);
  return strength * (vec3(1.0, 0.66, 0.42) * core + mix(PEARL, INDIGO, 0.5) * streak);
}

vec3 eclipse(vec3 sky, vec2 p, float moon, float pixel) {
  float day = daylight(moon);
  float r = length(p);
  float above = max(r - 1.0, 0.0);
  vec2 way = p / (r + 1e-4);
  float streamers = 0.55 + 0.3 * sin(5.0 * way.x + 2.0 * way.y) * sin(7.0 * way.y + 1.0) + 0.4 * way.x * way.x;
  float reach = above / streamers;
  vec3 corona = PEARL * 1.5 / (1.0 + 9.0 * reach + 30.0 * reach * reach) + INDIGO * 0.8 / (1.0 + 2.0 * reach * reach);
  vec3 haze = CORAL * day * 0.6 / (1.0 + 1.5 * above * above) + AMBER * day * 0.5 / (1.0 + 9.0 * above);
  vec3 light = sky + haze + corona * smoothstep(0.16, 0.0, abs(moon));
  vec3 face = mix(vec3(2.6, 1.0, 0.28), vec3(4.0, 2.7, 1.3), sqrt(max(0.0, 1.0 - r * r)));
  light = mix(light, face, inside(r - 1.0, pixel));
  // The moon is a ghost in the bright sky, and darkens as it closes on the sun.
  vec3 shadow = INK + (sky + haze) * 0.8 * smoothstep(0.4, 2.6, abs(moon));
  return mix(light, shadow, inside(length(p - moon * PATH) - 1.015, pixel)) + diamond(p, moon);
}
