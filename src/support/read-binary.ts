import { readFileSync } from "node:fs";
import { packagePath } from "./package-path.ts";

/** A kernel's code or the label font, in base64. The build puts calls of this in place of their text. */
export function readBinary(name: string): string {
  return readFileSync(packagePath("dist", "chunks", name), "latin1");
}
