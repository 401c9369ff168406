// The sky in a direction is a mix of its colour overhead and the horizon's, plus the sun's.
import { max4, min4, parabolicWave, splat } from "tapline/kernel";
import { Scene } from "./layout.as";
import { glance, towardsLight } from "./light.as";

/** Streaks of cloud on a shallow dome. */
export function cloudAt(scene: Scene, dx: v128, up: v128, dz: v128): v128 {
  const layer = splat(1) / (up + splat(0.16));
  const u = dx * layer;
  const v = dz * layer;
  const wave = parabolicWave(u * splat(0.37) + v * splat(0.61)) + parabolicWave(v * splat(0.93) - u * splat(0.29));
  const billow = max4(parabolicWave(v * splat(1.3) + wave * splat(3.5)) * splat(0.6) + wave + splat(0.03), splat(0));
  return billow * billow * (min4(up, splat(0.2)) * scene.clouds * splat(55));
}

/** The share of the horizon's colour in a clear sky. */
export function hazeAt(up: v128): v128 {
  const low = glance(up);
  return low * (splat(0.2) + splat(0.8) * low * low);
}

/** The sun and its halo, blurred over a ray's spread, and its light on a cloud. */
export function sunAt(scene: Scene, dx: v128, up: v128, dz: v128, spread: v128, cloud: v128): v128 {
  const away = max4(splat(1) - towardsLight(scene, dx, up, dz), splat(0));
  const halo = splat(1) / (away + (spread * spread + splat(0.0002)));
  return halo * (halo * splat(0.000001) + (splat(0.0022) + cloud * splat(0.02)));
}
