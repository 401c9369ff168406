import { accessSync, constants, statSync } from "node:fs";
import { resolve } from "node:path";
import { isActive, nestedSetups, type Setup } from "../../settings/setup.ts";
import { errorCode, messageOf } from "../../support/errors.ts";
import { lookalikeHint } from "../../support/lookalike-path.ts";
import { filesAt } from "../../support/picture-sequence.ts";
import type { Demo } from "../demo/demo.ts";
import type { Sequencer } from "../sequencer.ts";
import { type Findings, lineOfScene } from "./findings.ts";

/** Why a path cannot be read, to follow it in a sentence; undefined where it can. */
export function readingFault(path: string, kind: "file" | "folder"): string | undefined {
  try {
    accessSync(path, constants.R_OK);
    const stats = statSync(path);
    return (kind === "file" ? stats.isFile() : stats.isDirectory()) ? undefined : `is not a ${kind}`;
  } catch (error) {
    const code = errorCode(error);
    return code === "ENOENT" || code === "ENOTDIR" ? "does not exist" : `cannot be read (${code || messageOf(error)})`;
  }
}

/** Finds the files that scenes name and that cannot be read, also in modules that are spawned later. */
export function checkAssets(demo: Demo, sequencer: Sequencer, findings: Findings): void {
  const visit = (setup: Setup, path: string, line: number | undefined): void => {
    const active = new Map(Object.entries(setup.params).filter(([, param]) => isActive(param, setup)));
    for (const [key, { kind }] of active) {
      if (kind !== "file" || setup.settings[key] === "") continue;
      const [file = ""] = filesAt(resolve(demo.folder, setup.settings[key] as string));
      const fault = readingFault(file, "file");
      if (fault) findings.errorIn(path, line, `${file} ${fault}.${lookalikeHint(file)} Correct the "${key}" setting.`);
    }
    for (const nested of nestedSetups(setup)) {
      if (active.has(nested.key)) visit(nested.setup, `${path}/${nested.path}`, line);
    }
  };
  for (const [slot, { setup, path }] of sequencer.scenes) visit(setup, path, lineOfScene(demo, slot));
}
