import { existsSync } from "node:fs";
import { join } from "node:path";
import { isFolder } from "../../../rocket/read-file.ts";
import type { Demo } from "../../rkt/demo/demo.ts";

/** Whether the user's words name a demo file, or a folder that has one. */
export function isDemoPath(given: string): boolean {
  return isFolder(given) ? existsSync(join(given, "demo.yaml")) : /\.ya?ml$/i.test(given);
}

/** A demo's settings alone. Its scenes and its modules are not read, so they may be broken. */
export async function readDemoSettings(given: string): Promise<Demo> {
  const [{ demoFromFile }, { readDemoFile }, { catalogWith }] = await Promise.all([
    import("../../rkt/demo/demo.ts"),
    import("../../rkt/demo/demo-file.ts"),
    import("../../session/load-catalog.ts"),
  ]);
  return demoFromFile({ ...readDemoFile(given), scenes: new Map() }, catalogWith(), []);
}

/** A demo's file, its base and its document. */
export function filesOfDemo({ file, settings: { base, document } }: Demo): {
  demo: string | undefined;
  tracks: string[];
} {
  return { demo: file?.path, tracks: document === undefined ? [base] : [base, document] };
}
