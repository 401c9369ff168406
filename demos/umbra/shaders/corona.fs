/*{
  "DESCRIPTION": "The corona: light is fed in at the moon's edge, and each step carries the last one outwards.",
  "ISFVSN": "2",
  "INPUTS": [
    { "NAME": "size", "TYPE": "float", "DEFAULT": 0.42, "MIN": 0.1, "MAX": 2 },
    { "NAME": "centre", "TYPE": "point2D", "DEFAULT": [0, 0], "MIN": [-2, -2], "MAX": [2, 2] },
    { "NAME": "feed", "TYPE": "float", "DEFAULT": 1, "MIN": 0, "MAX": 3 },
    { "NAME": "curl", "TYPE": "float", "DEFAULT": 0.5, "MIN": 0, "MAX": 2 },
    { "NAME": "fire", "TYPE": "float", "DEFAULT": 0.2, "MIN": 0, "MAX": 1 }
  ],
  "PASSES": [{ "TARGET": "plasma", "PERSISTENT": true, "FLOAT": true, "WIDTH": "512", "HEIGHT": "112" }, {}]
}*/
#include "light.glsl"

// The buffer is the sky unrolled: turns across, and up it the logarithm of the distance, so its size suits any screen.
const vec2 TEXELS = vec2(512.0, 112.0);
const float REACH = 1.9;

// The first and the last column hold the same angle, so that there is no seam.
vec3 plasmaAt(vec2 place) {
  vec2 uv = vec2((fract(place.x) * (TEXELS.x - 1.0) + 0.5) / TEXELS.x, place.y);
  return IMG_NORM_PIXEL(plasma, uv).rgb;
}

vec3 flow() {
  vec2 place = vec2((gl_FragCoord.x - 0.5) / (TEXELS.x - 1.0), gl_FragCoord.y / TEXELS.y);
  float angle = TURN * place.x;
  vec2 way = vec2(cos(angle), sin(angle));
  float wide = sin(5.0 * angle + 7.0 * place.y - 0.7 * TIME), fine = sin(-13.0 * angle + 19.0 * place.y - 1.1 * TIME);
  // Streamers bend towards the equator, as they do along the sun's magnetic field.
  vec2 wind = vec2(-0.0009 * way.x * way.y, 0.008) + curl * (wide * vec2(0.0006, -0.0025) + fine * vec2(0.00035, 0.0015)) * min(1.0, 0.2 + 4.0 * place.y);
  vec3 carried = plasmaAt(place - wind) * mix(vec3(0.952, 0.961, 0.978), vec3(0.977, 0.957, 0.966), fire);

  float jets = noise(5.0 * way + vec2(0.25 * TIME, 9.0)) * (0.25 + noise(23.0 * way + vec2(40.0, 0.5 * TIME)));
  float flames = smoothstep(0.9 - 0.8 * fire, 1.1 - 0.6 * fire, noise(2.6 * way + vec2(20.0, 0.3 * TIME)));
  vec3 source = feed * (0.08 + 2.6 * jets * jets) * mix(PEARL, vec3(2.6, 0.62, 0.12), flames);
  return mix(carried, source, smoothstep(0.025, 0.0, place.y));
}

vec4 picture() {
  vec2 screen = centred(gl_FragCoord.xy, RENDERSIZE);
  vec2 p = (screen - centre) / size;
  float pixel = 2.0 / RENDERSIZE.y;
  float r = length(p);
  float above = max(r - 1.0, 0.0);
  vec2 place = vec2(atan(p.y, p.x + 1e-6) / TURN, log(1.0 + above) / REACH);
  vec3 light = INK + INDIGO * 0.2 / (1.0 + above * above) + stars(9.0 * screen, 9.0 * pixel) * min(1.0, 0.25 * above);
  // Threads finer than the buffer keep a close view sharp. Its light bends them, so that they follow the flow.
  vec3 glow = plasmaAt(place);
  float threads = noise(p / (r + 1e-4) * (70.0 + 2.0 * place.y) + 1.5 * sqrt(glow.b));
  glow *= 1.0 + (threads - 0.5) * min(1.0, 0.003 * size / pixel + 0.3);
  light += glow * smoothstep(1.0, 0.6, place.y) * 1.7 / (1.0 + (0.3 + 6.0 * size * size) * above);
  light += mix(PEARL, AMBER, 0.7 * fire) * 2.2 / (1.0 + 40.0 * above + 150.0 * above * above);
  vec3 moon = INK + 0.07 * INDIGO * min(1.0, r * r * r * r);
  return expose(mix(light, moon, inside(r - 1.0, pixel / size)), gl_FragCoord.xy);
}

void main() {
  if (PASSINDEX == 0) gl_FragColor = vec4(flow(), 1.0);
  else gl_FragColor = picture();
}
