// A wall under a tree. Each gap between the leaves is a pinhole, and throws a picture of the bitten sun.
#include "eclipse.glsl"

uniform float moon; // = -0.9 [-2.2, 2.2]
uniform float zoom; // = 1 [0.3, 3]
uniform float gust; // = 0.3 [0, 1]

// One crescent in most cells of a grid.
float pinholes(vec2 p, float layer, float blur) {
  p += (0.04 + 0.07 * gust) * vec2(sin(0.9 * iTime + 2.0 * layer), 0.5 * cos(1.3 * iTime + layer)) + 7.31 * layer;
  p.x += 0.41 * floor(p.y);
  vec2 cell = floor(p);
  float chance = hash(cell);
  vec2 q = (p - cell - 0.34 - 0.32 * fract(chance * vec2(13.0, 71.0))) / 0.27;
  float crescent = smoothstep(blur, -blur, length(q) - 1.0) * smoothstep(-blur, blur, length(q - moon * PATH) - 1.0);
  return crescent * smoothstep(0.3, 1.0, chance) * (0.75 + 0.25 * sin(1.7 * iTime + 40.0 * chance));
}

// The shadow of a frond that grows along x.
float frond(vec2 p, float blur) {
  p.y += 0.13 * p.x * p.x;
  float width = 0.5 * sqrt(max(0.0, p.x * (2.1 - p.x))) + 1e-3;
  float across = min(2.0, (abs(p.y) + 0.002) / width);
  float leaflet = abs(fract(5.5 * (p.x - 0.75 * abs(p.y) - 0.6 * p.y * p.y) + 0.25 * sign(p.y)) - 0.5);
  float blade = (leaflet - 0.4 * (1.0 - across * across) * min(1.0, 0.4 + 4.0 * across)) / 5.5;
  return smoothstep(blur, -blur, min(blade, max(abs(p.y) - 0.012, p.x - 2.1)));
}

void mainImage(out vec4 color, in vec2 pixel) {
  vec2 screen = centred(pixel, iResolution.xy);
  vec2 p = screen / zoom;
  vec2 wall = p / (1.0 + 0.11 * p.x) + vec2(0.035 * iTime, 0.0);
  float pool = 1.0 / (1.0 + 0.55 * dot(p - vec2(0.2, -0.1), p - vec2(0.2, -0.1)));
  float near = pinholes(1.25 * wall, 1.0, 0.05) + 0.7 * pinholes(1.9 * wall, 2.0, 0.08);
  float far = pinholes(2.9 * wall, 3.0, 0.13) + 0.6 * pinholes(4.3 * wall, 4.0, 0.2);
  vec3 light = dusk(0.85 * pool) + pool * (mix(1.2 * CORAL, vec3(3.4, 1.7, 0.55), pool) * near + 0.6 * mix(CORAL, AMBER, 0.5) * far);

  float sway = (0.004 + 0.006 * gust) * sin(1.1 * iTime);
  float shade = frond(turn(0.045 + sway) * (p - vec2(-2.0, 0.85)), 0.012);
  shade = max(shade, 0.85 * frond(turn(-0.37 - sway) * (p - vec2(2.0, -1.3)) * 0.9, 0.022));
  color = expose(mix(light, INK + 0.1 * TEAL, 0.96 * shade), pixel);
}
