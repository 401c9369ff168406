// Most of the engine's script is kernels and a font in base64, which gzip shrinks far less than the bytes they stand for.
import { fromBase64, toBase64 } from "../support/base64.ts";

export type PackedScript = readonly (string | Uint8Array)[];

export function packScript(script: string): PackedScript {
  // Whole groups of four letters always decode to bytes that give the same letters again.
  const parts = script.split(/(?<=["'`])((?:[A-Za-z\d+/]{4}){100,100000})/);
  return parts.map((part, index) => (index % 2 === 1 ? fromBase64(part) : part));
}

export function unpackScript(parts: PackedScript): string {
  return parts.map((part) => (typeof part === "string" ? part : toBase64(part))).join("");
}
