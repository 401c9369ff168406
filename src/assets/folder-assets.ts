import { statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Assets, DecodedImage, FontChoice, Typeset } from "../module/assets.ts";
import { errorCode, InputError, messageOf } from "../support/errors.ts";
import { lookalikeHint } from "../support/lookalike-path.ts";

/** Loads modules' files from the disk, with paths starting from a folder. */
export function folderAssets(folder: string): Assets {
  async function read(path: string): Promise<Uint8Array> {
    try {
      return await readFile(resolve(folder, path));
    } catch (error) {
      const cause = errorCode(error) === "ENOENT" ? "there is no such file" : messageOf(error);
      throw new InputError(
        `cannot read ${resolve(folder, path)}: ${cause}.${lookalikeHint(resolve(folder, path))} Check the path.`,
      );
    }
  }
  return {
    read,
    identify(path: string): string {
      try {
        const { size, mtimeMs, ctimeMs, ino } = statSync(resolve(folder, path));
        return [resolve(folder, path), size, mtimeMs, ctimeMs, ino].join();
      } catch {
        // Reading it will say what is wrong.
        return resolve(folder, path);
      }
    },
    async image(source: string | Uint8Array): Promise<DecodedImage> {
      const { decodeImage } = await import("./decode-image.ts");
      if (typeof source !== "string") return decodeImage(source, "the image");
      return decodeImage(await read(source), resolve(folder, source));
    },
    async typeset(text: string, font: FontChoice): Promise<Typeset> {
      const { typeset } = await import("./typeset.ts");
      const file = font.file === "" ? undefined : { bytes: await read(font.file), name: resolve(folder, font.file) };
      return typeset(text, font, file);
    },
  };
}
