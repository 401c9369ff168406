import { onTestFinished } from "vitest";
import { Rig, type RigOptions } from "./rig.ts";

/** A rig that is closed when the running test ends. It is apart from `Rig` because the benches cannot load vitest. */
export async function openRig(settings: string, options?: RigOptions): Promise<Rig> {
  const rig = await Rig.of(settings, options);
  onTestFinished(() => rig.close());
  return rig;
}
