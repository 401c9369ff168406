// What all the pictures share: the palette in linear light, noise, and the film that they are exposed on.
#pragma once

const float TURN = 6.2831853;
const vec3 INK = vec3(0.0015, 0.0025, 0.009);
const vec3 INDIGO = vec3(0.035, 0.05, 0.3);
const vec3 TEAL = vec3(0.006, 0.11, 0.19);
const vec3 PLUM = vec3(0.17, 0.035, 0.1);
const vec3 CORAL = vec3(1.0, 0.14, 0.06);
const vec3 AMBER = vec3(1.0, 0.46, 0.13);
const vec3 PEARL = vec3(0.72, 0.86, 1.0);

// The day's sky, from cool at 0 to warm at 1. It goes by way of plum, since the straight way is grey.
vec3 dusk(float warmth) {
  float cool = 1.0 - warmth;
  return cool * cool * 0.4 * TEAL + 2.0 * cool * warmth * 0.6 * PLUM + warmth * warmth * 0.7 * CORAL;
}

// It uses no sine, so that drivers agree on it.
float hash(vec2 p) {
  vec2 a = fract(p * vec2(0.3719, 0.2837) + 0.137) * 37.0;
  return fract(a.x * a.y * 0.71 + (a.x + 3.0) * (a.x + a.y));
}

float noise(vec2 p) {
  vec2 cell = floor(p);
  vec2 f = smoothstep(0.0, 1.0, p - cell);
  return mix(mix(hash(cell), hash(cell + vec2(1, 0)), f.x), mix(hash(cell + vec2(0, 1)), hash(cell + 1.0), f.x), f.y);
}

mat2 turn(float turns) {
  float c = cos(TURN * turns), s = sin(TURN * turns);
  return mat2(c, s, -s, c);
}

// How much of a pixel lies inside a shape whose edge is `gap` away.
float inside(float gap, float pixel) {
  return clamp(0.5 - gap / pixel, 0.0, 1.0);
}

// The place of a pixel, in half heights from the middle.
vec2 centred(vec2 pixel, vec2 size) {
  return (2.0 * pixel - size) / size.y;
}

vec3 stars(vec2 p, float pixel) {
  vec2 cell = floor(p);
  float chance = hash(cell);
  vec2 away = p - cell - 0.2 - 0.6 * fract(chance * vec2(17.0, 91.0));
  float size = max(0.025, 0.8 * pixel);
  return PEARL * max(0.0, chance - 0.7) * 0.003 / (size * size) * smoothstep(1.6 * size, 0.0, length(away));
}

// Highlights roll off to white. The grain stands still, and hides the bands in slow gradients.
vec4 expose(vec3 light, vec2 pixel) {
  vec3 over = light + 0.03 * dot(light, light) / (1.0 + length(light));
  return vec4(sqrt(1.0 - exp(-1.25 * over)) + (hash(pixel) - 0.5) / 128.0, 1.0);
}
