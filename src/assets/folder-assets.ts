import { statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Assets, DecodedImage, FontChoice, Typeset } from "../module/assets.ts";
import type { Clip } from "../module/clip.ts";
import { filesAt } from "../support/picture-sequence.ts";
import { unreadableFile } from "../support/unreadable-file.ts";

/** Loads modules' files from the disk, with paths starting from a folder. */
export function folderAssets(folder: string): Assets {
  async function read(path: string): Promise<Uint8Array> {
    try {
      return await readFile(resolve(folder, path));
    } catch (error) {
      throw unreadableFile(resolve(folder, path), error);
    }
  }
  return {
    read,
    identify(path: string): string {
      try {
        const stamps = filesAt(resolve(folder, path)).map((file) => {
          const { size, mtimeMs, ctimeMs, ino } = statSync(file);
          return [file, size, mtimeMs, ctimeMs, ino];
        });
        return stamps.join();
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
    async clip(path: string): Promise<Clip> {
      return (await import("../clips/open-clip.ts")).openClip(resolve(folder, path));
    },
    async typeset(text: string, font: FontChoice): Promise<Typeset> {
      const { typeset } = await import("./typeset.ts");
      const file = font.file === "" ? undefined : { bytes: await read(font.file), name: resolve(folder, font.file) };
      return typeset(text, font, file);
    },
  };
}
