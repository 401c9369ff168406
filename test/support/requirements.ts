import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";
import { findProgram } from "./find-program.ts";

export interface Requirement {
  readonly name: string;
  readonly met: boolean;
}

export function program(name: string): Requirement {
  return { name, met: findProgram(name) !== undefined };
}

export function sharedPath(...segments: string[]): string {
  return join(fileURLToPath(new URL("../../../shared", import.meta.url)), ...segments);
}

export const sharedFolder: Requirement = { name: "../shared", met: existsSync(sharedPath()) };

/**
 * A suite that skips, saying why, where something it needs is absent.
 * With TAPLINE_NO_SKIPS set, a missing system package fails instead; ../shared is not ours to install.
 */
export function describeWith(requirements: Requirement[], title: string, body: () => void): void {
  const missing = requirements.filter((requirement) => !requirement.met);
  if (missing.length === 0) {
    describe(title, body);
    return;
  }
  const reason = `needs ${missing.map((requirement) => requirement.name).join(", ")}`;
  if (process.env.TAPLINE_NO_SKIPS && missing.some((requirement) => requirement !== sharedFolder)) {
    throw new Error(`${title}: ${reason}`);
  }
  console.warn(`Skipping "${title}": ${reason}`);
  describe.skip(`${title} (${reason})`, body);
}
