import { createRequire } from "node:module";

/** The file of one subset of a bundled font, such as ("inter", "latin", 400). */
export function bundledFontPath(name: "inter" | "jetbrains-mono", subset: string, weight: number): string {
  return createRequire(import.meta.url).resolve(`@fontsource/${name}/files/${name}-${subset}-${weight}-normal.woff2`);
}
