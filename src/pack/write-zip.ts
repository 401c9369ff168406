import { createReadStream, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { Zip, ZipDeflate } from "fflate";
import { TaplineError } from "../support/errors.ts";
import type { Staging } from "./staging.ts";

// What a zip file holds without the 64-bit extension, less room for its headers.
const MAXIMUM_BYTES = 4e9;
const MAXIMUM_FILES = 65_000;
const UNIX = 3;
const REGULAR_FILE = 0o100000;
const CHUNK_BYTES = 2 ** 20;

/** Zips the staged files, with their modes, under one top folder. Its memory does not grow with their size. */
export async function writeZip(staging: Staging, top: string, path: string, signal: AbortSignal): Promise<void> {
  const names = [...staging.files.keys()].sort();
  const bytes = names.reduce((sum, name) => sum + statSync(staging.pathOf(name)).size, 0);
  if (bytes > MAXIMUM_BYTES || names.length > MAXIMUM_FILES) {
    throw new TaplineError(`The release is past the limit of 4 GB or ${MAXIMUM_FILES} files. Use smaller assets.`);
  }
  const pending: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    pending.push(chunk);
  });
  const file = await open(path, "w");
  const flush = (): Promise<void> => file.writeFile(Buffer.concat(pending.splice(0)));
  try {
    for (const name of names) {
      const entry = new ZipDeflate(`${top}/${name}`);
      entry.os = UNIX;
      entry.attrs = (REGULAR_FILE | (staging.files.get(name) ?? 0)) << 16;
      zip.add(entry);
      for await (const chunk of createReadStream(staging.pathOf(name), { highWaterMark: CHUNK_BYTES })) {
        signal.throwIfAborted();
        entry.push(chunk);
        await flush();
      }
      entry.push(new Uint8Array(), true);
    }
    zip.end();
    await flush();
  } finally {
    await file.close();
  }
}
