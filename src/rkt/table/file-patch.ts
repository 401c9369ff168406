import { createHash } from "node:crypto";

/** The bytes in which two versions of a file differ, as Latin-1 text, with a digest of each whole version. */
export interface FilePatch {
  readonly at: number;
  readonly before: readonly [digest: string, bytes: string];
  readonly after: readonly [digest: string, bytes: string];
}

function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex").slice(0, 16);
}

export function patchBetween(before: Uint8Array, after: Uint8Array): FilePatch {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const side = (bytes: Uint8Array): [string, string] => [
    digestOf(bytes),
    Buffer.from(bytes.subarray(head, bytes.length - tail)).toString("latin1"),
  ];
  return { at: head, before: side(before), after: side(after) };
}

/** The file after some patches. Undefined unless it is exactly the version that they start from. */
export function patched(file: Uint8Array, patches: readonly FilePatch[]): Uint8Array | undefined {
  let bytes = file;
  for (const { at, before, after } of patches) {
    if (digestOf(bytes) !== before[0]) return undefined;
    bytes = Buffer.concat([
      bytes.subarray(0, at),
      Buffer.from(after[1], "latin1"),
      bytes.subarray(at + before[1].length),
    ]);
  }
  return bytes;
}
