// Five stone crescents that hang over a salt flat, raymarched. They line up on the sun as the moon does.
#include "eclipse.glsl"

uniform float moon; // = -1.2 [-2.2, 2.2]
uniform vec3 eye; // = vec3(0, 0.5, 0) [-30, 30]
uniform float lens; // = 1.7 [0.6, 6]
uniform float shift; // = 0 [-1.5, 1.5]
uniform float roll; // = 0 [-0.25, 0.25]
uniform float tumble; // = 1 [0, 1]
uniform float spin; // = 0.02 [-0.3, 0.3] rate
uniform float spread; // = 0 [0, 5]
uniform float lamps; // = 1 [0, 3]

const vec3 SUN = vec3(0.0, 0.28, 0.96);
const vec3 SUN_UP = vec3(0.0, 0.96, -0.28);
const float SUN_RADIUS = 0.085;
const vec3 HUB = vec3(0.0, 0.5, 0.0) + 20.0 * SUN;
const float HALF_DEPTH = 0.26;
const float BEVEL = 0.025;
// A crescent is a disc less a slightly smaller one, which is off centre by BITE.
const float THICKNESS = 0.2;
const vec2 BITE = vec2(0.38, 0.0);

vec3 air(vec3 ray) {
  float height = abs(ray.y);
  vec3 day = dusk(smoothstep(0.62, -0.1, height)) + AMBER * 0.75 / (1.0 + 260.0 * height * height);
  // In the moon's shadow, there is a sunset all round the horizon.
  vec3 night = INK + INDIGO * 0.3 / (1.0 + 30.0 * height * height) + mix(CORAL, AMBER, 0.3) * 0.55 / (1.0 + 900.0 * height * height);
  return mix(night, day, daylight(moon));
}

vec3 sky(vec3 ray, float pixel) {
  vec2 p = vec2(ray.x, dot(ray, SUN_UP)) / (SUN_RADIUS * max(0.02, dot(ray, SUN)));
  vec3 light = air(ray);
  float bearing = ray.x / (1.0 + abs(ray.z));
  light += stars(vec2(52.0 * bearing, 28.0 * ray.y), 28.0 * pixel) * (1.0 - min(1.0, 4.0 * daylight(moon))) * ray.y;
  light = eclipse(light, p, moon, pixel / SUN_RADIUS);
  vec3 peaks = abs(fract(bearing * vec3(3.1, 8.3, 21.7) + vec3(0.5, 0.2, 0.7)) - 0.5);
  float ridge = dot(peaks, vec3(0.06, 0.03, 0.011)) * smoothstep(0.02, 0.3, abs(bearing));
  return mix(light, 0.3 * light + 0.12 * TEAL * daylight(moon), inside(ray.y - ridge, pixel));
}

// The distances to a crescent's outside, inside and flat faces, in its own space.
vec3 faces(vec3 p, float radius) {
  vec2 sides = vec2(length(p.xy) - radius, radius - THICKNESS - length(p.xy - BITE));
  // It is less deep where it is thin, so that its horns end in points.
  return vec3(sides, abs(p.z) - min(HALF_DEPTH, -0.7 * (sides.x + sides.y))) + BEVEL;
}

struct Hit {
  float depth;
  float cover;
  vec3 normal;
  float inner;
  float halo;
};

// Marches only the stretch of the ray that can touch this crescent. A near miss covers a part of the pixel.
Hit march(float index, vec3 from, vec3 ray, float pixel) {
  float radius = 2.6 + 0.66 * index;
  mat2 yaw = turn(tumble * 0.17 * sin(2.4 * index + 0.6 + 0.11 * iTime));
  mat2 pitch = turn(tumble * 0.13 * cos(1.7 * index + 0.09 * iTime));
  mat2 wheel = turn(0.382 * index + spin * (mod(index, 2.0) * 2.0 - 1.0) * (1.0 - 0.1 * index));
  mat3 axes = mat3(vec3(1, 0, 0), SUN_UP, SUN) * mat3(yaw[0].x, 0, yaw[0].y, 0, 1, 0, yaw[1].x, 0, yaw[1].y) *
    mat3(1, 0, 0, 0, pitch[0], 0, pitch[1]) * mat3(wheel[0], 0, wheel[1], 0, 0, 0, 1);
  vec3 origin = (from - HUB - SUN * spread * (4.0 - index)) * axes;
  vec3 way = ray * axes;

  float middle = -dot(origin, way);
  float margin = pixel * length(origin);
  float chord = sqrt(max(0.0, (radius + 0.05 + margin) * (radius + 0.05 + margin) - dot(origin, origin) + middle * middle));
  vec2 slab = (vec2(-1, 1) * (HALF_DEPTH + margin) * sign(way.z) - origin.z) / way.z;
  float t = max(max(middle - chord, slab.x), 0.05);
  float end = min(middle + chord, slab.y);
  float closest = 1.0, depth = t;
  for (int i = 0; i < 28 && t < end && closest > 0.03; i++) {
    float gap = length(max(faces(origin + way * t, radius), 0.0)) - BEVEL;
    float share = gap / (1.3 * pixel * t);
    if (share < closest) {
      closest = share;
      depth = t;
    }
    t += max(gap, 0.6 * pixel * t);
  }

  vec3 p = origin + way * depth;
  // An edge is never sharper than a pixel.
  vec3 weights = max(faces(p, radius) + 0.8 * pixel * depth, 1e-4);
  weights /= length(weights);
  vec3 normal = vec3(weights.x * p.xy / radius - weights.y * (p.xy - BITE) / (radius - THICKNESS), weights.z * sign(p.z));
  float cover = 1.0 - max(closest, 0.0);
  float toPlane = -origin.z / way.z;
  vec3 level = faces(vec3((origin + way * toPlane).xy, 0.0), radius);
  float halo = smoothstep(0.0, 2.0, toPlane) * abs(way.z) * max(0.0, 0.1 - level.x - level.y) / (1.0 + 7.0 * level.y * level.y);
  return Hit(cover > 0.0 ? depth : 1e3, cover, axes * normal, weights.y, halo);
}

float lampLight() {
  float night = 1.0 - daylight(moon);
  return night * night * lamps;
}

// Dark polished stone, gilded inside.
vec3 shade(Hit hit, vec3 ray) {
  vec3 normal = hit.normal / (length(hit.normal) + 1e-4);
  vec3 bounce = reflect(ray, normal);
  float day = daylight(moon);
  float grazing = 1.0 - abs(dot(ray, normal));
  float toSun = max(0.0, dot(bounce, SUN));
  toSun *= toSun;
  vec3 mirrored = air(bounce) + mix(0.5 * PEARL, 2.0 * AMBER, day) * toSun * toSun * toSun;
  vec3 stone = INK + TEAL * (0.03 + 0.1 * day) * (1.0 + normal.y) + mirrored * (0.05 + 0.3 * grazing * grazing * grazing);
  vec3 gold = AMBER * (1.3 * mirrored + day * (0.12 + 2.0 * max(0.0, dot(normal, SUN))) + lampLight() * vec3(1.5, 1.0, 0.7) * (0.4 + 1.8 * grazing * grazing));
  return mix(stone + 0.004 * lamps * CORAL, gold, smoothstep(0.45, 1.0, hit.inner));
}

// The distance to the outline of the one who has come to watch, standing at 0 and 1 tall.
float watcher(vec2 p) {
  float head = length(p - vec2(0.0, 0.92)) - 0.075;
  float x = p.x - 0.05 * (0.8 - p.y) * (0.8 - p.y) * (1.5 + sin(2.0 * iTime - 5.0 * p.y));
  float coat = length(max(vec2(abs(x) - 0.04 - 0.09 * (0.8 - p.y), p.y - 0.76), 0.0)) - 0.06;
  float legs = max(abs(abs(p.x) - 0.05) - 0.022, p.y - 0.3);
  return min(head, min(max(coat, 0.24 - p.y), legs));
}

void mainImage(out vec4 color, in vec2 pixel) {
  vec2 p = turn(roll) * centred(pixel, iResolution.xy) - vec2(shift, 0.12);
  float spot = 2.0 / (iResolution.y * lens);
  vec3 ahead = normalize(HUB + SUN * spread * 6.0 - eye);
  vec3 right = normalize(vec3(ahead.z, 0.0, -ahead.x));
  vec3 sight = normalize(p.x * right + p.y * cross(ahead, right) + lens * ahead);

  // The wet flat is a mirror.
  float down = step(sight.y, 0.0);
  float toGround = eye.y / max(-sight.y, 1e-3);
  vec3 ground = eye + sight * toGround;
  float ripple = sin(9.0 * ground.z + 2.0 * sin(1.3 * ground.x + 2.1 * ground.z) + 1.2 * iTime) / (1.0 + 0.02 * toGround * toGround);
  vec3 mirrored = normalize(vec3(sight.x + down * 0.002 * ripple, abs(sight.y) * (1.0 + down * 0.02 * ripple), sight.z));
  vec3 wet = mix(vec3(1.0), mix(vec3(0.8), vec3(0.2, 0.33, 0.38), min(1.0, -3.0 * sight.y)), down);
  vec3 light = sky(mirrored, spot);

  // From below the crescents, a ray can meet them only after its bounce, so one march serves for both.
  bool bounced = sight.y < 0.0 && eye.y < 1.2;
  vec3 from = bounced ? eye * vec3(1, -1, 1) : eye;
  vec3 ray = bounced ? mirrored : sight;
  Hit front = Hit(1e3, 0.0, SUN, 0.0, 0.0), back = front;
  float halo = 0.0;
  for (int i = 0; i < 5; i++) {
    Hit hit = march(float(i), from, ray, spot);
    halo += hit.halo;
    if (hit.depth < front.depth) {
      back = front;
      front = hit;
    } else if (hit.depth < back.depth) back = hit;
  }
  if (!bounced) light *= wet;
  light += halo * lampLight() * 0.3 * mix(CORAL, AMBER, 0.25);
  light = mix(mix(light, shade(back, ray), back.cover), shade(front, ray), front.cover);
  if (bounced) light *= wet;

  float toWatcher = (9.0 - eye.z) / sight.z;
  vec2 onWatcher = (eye + sight * toWatcher).xy - vec2(-1.3, 0.0);
  float outline = watcher(vec2(onWatcher.x + 0.02 * min(onWatcher.y, 0.0) * ripple, abs(onWatcher.y)));
  if (toWatcher > 0.0) light = mix(light, INK, inside(outline, spot * toWatcher) * (onWatcher.y < 0.0 ? 0.8 : 1.0));
  color = expose(light, pixel);
}
