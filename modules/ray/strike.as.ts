import { abs4, Floats, Ints, max4, min4, mix, saturate, splat, sqrt4 } from "tapline/kernel";
import { BLUE, firstOf, GREEN, METAL, Order, Packet, RADIUS, RED, Scene, X, Y, Z } from "./layout.as";
import { dot, glance, overshadow, towardsLight } from "./light.as";

/**
 * Shades the part of a packet that one sphere covers, and takes that part out of it, so that edges are smooth.
 * Writes the reflected rays at `out`, and says whether there are any.
 */
export function strike(
  ray: Packet,
  out: Packet,
  scene: Scene,
  spheres: Floats,
  orders: Ints,
  casters: Ints,
  order: Order,
): bool {
  const sphere = firstOf(spheres, order);
  const toX = sphere.splat(X) - ray.x;
  const toY = sphere.splat(Y) - ray.y;
  const toZ = sphere.splat(Z) - ray.z;
  const radius = sphere.splat(RADIUS);
  const along = dot(toX, toY, toZ, ray.dx, ray.dy, ray.dz);
  const depth = radius * radius + along * along - dot(toX, toY, toZ, toX, toY, toZ);
  const width = ray.width + ray.spread * abs4(along) + splat(1e-6);
  const rim = min4(width, radius) * radius;
  const touched = (depth + rim > splat(0)) & (along > splat(0));
  if (!v128.any_true(touched)) return false;

  const cover = saturate(depth / (rim + rim) + splat(0.5)) & touched;
  const halfChord = sqrt4(max4(depth, rim * splat(0.25)));
  const distance = along - halfChord;
  // Rays that miss have no true normal; bounding theirs keeps their weightless light finite.
  const inverse = splat(1) / sqrt4(max4(radius * radius - depth + halfChord * halfChord, splat(1e-6)));
  const nx = (ray.dx * distance - toX) * inverse;
  const ny = (ray.dy * distance - toY) * inverse;
  const nz = (ray.dz * distance - toZ) * inverse;
  const cosine = min4(halfChord * inverse, splat(1));
  const x = sphere.splat(X) + nx * radius;
  const y = sphere.splat(Y) + ny * radius;
  const z = sphere.splat(Z) + nz * radius;
  const others = orders[2 * (order & 15)];
  const twice = cosine + cosine;
  out.start(x, y, z, ray.dx + nx * twice, ray.dy + ny * twice, ray.dz + nz * twice);
  const glancing = glance(cosine);
  const metal = sphere.splat(METAL);
  if (sphere[METAL] < 1) {
    out.sunlit = splat(1);
    out.skylit = splat(1);
    for (let rest: Order = casters[order & 15]; rest !== 0; rest >>>= 4) overshadow(out, scene, firstOf(spheres, rest));
    const matt = cover * (splat(1) - glancing) * (splat(1) - metal);
    const direct = max4(towardsLight(scene, nx, ny, nz), splat(0)) * out.sunlit * splat(1.6) * matt;
    const ambient = (splat(1.5) + ny * splat(1.2)) * out.skylit * matt;
    // Against the sun, lacquer would look dull: a lamp high on the other side puts a highlight in it.
    const toLamp = out.dy * splat(0.7) - (out.dx * scene.lightX + out.dz * scene.lightZ) * splat(0.72);
    const spot = saturate((toLamp - splat(0.9)) * splat(10));
    const square = spot * spot;
    const highlight = square * (square * square * splat(0.9) + splat(0.08)) * cover;
    ray.gather(
      sphere.splat(RED) * (scene.sunRed * direct + scene.ambientRed * ambient) + highlight,
      sphere.splat(GREEN) * (scene.sunGreen * direct + scene.ambientGreen * ambient) + highlight,
      sphere.splat(BLUE) * (scene.sunBlue * direct + scene.ambientBlue * ambient) + highlight,
    );
  }

  const clear = mix(splat(0.09) * (splat(1) - metal), splat(1), glancing) * cover;
  const tinted = metal * (splat(1) - glancing) * cover;
  out.weigh(
    ray.red * (clear + tinted * sphere.splat(RED)),
    ray.green * (clear + tinted * sphere.splat(GREEN)),
    ray.blue * (clear + tinted * sphere.splat(BLUE)),
  );
  out.width = width;
  // A curved mirror fans the cone out, most of all at its rim.
  out.spread = min4(ray.spread + (width * splat(1.5)) / halfChord, splat(0.5));
  out.sum = ray.sum;
  out.order = others;
  out.mirrored = orders[2 * (order & 15) + 1];
  const rest = splat(1) - cover;
  ray.weigh(ray.red * rest, ray.green * rest, ray.blue * rest);
  return true;
}
