import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import * as library from "@napi-rs/canvas";
import type { FontChoice } from "../module/assets.ts";
import { InputError } from "../support/errors.ts";
import { bundledFontPath } from "./bundled-fonts.ts";
import { characterMap } from "./character-map.ts";
import { GlyphPainter } from "./glyph-painter.ts";

const SUBSETS = ["latin", "latin-ext", "cyrillic", "greek", "vietnamese", "cyrillic-ext"];
const HEAVIEST_MONO = 800;
const IGNORABLE = /\p{Default_Ignorable_Code_Point}/u;

/** One font file, ready to draw with. */
export interface Face {
  readonly id: string;
  readonly painter: GlyphPainter;
  has(text: string): boolean;
}

export interface FontFile {
  readonly bytes: Uint8Array;
  readonly name: string;
}

const faces = new Map<string, Face>();

/** Finds the first face that has some text: the file's, then the family's subsets, each loaded only if needed. */
export function faceFinder({ family, weight }: FontChoice, file?: FontFile): (text: string) => Face | undefined {
  const own = file && fileFace(file);
  const paths =
    family === "mono"
      ? SUBSETS.map((subset) => bundledFontPath("jetbrains-mono", subset, Math.min(weight, HEAVIEST_MONO)))
      : [...SUBSETS, "greek-ext"].map((subset) => bundledFontPath("inter", subset, weight));
  const bundled = (path: string): Face => faces.get(path) ?? register(path, readFileSync(path));
  return (text) => {
    if (own?.has(text)) return own;
    const path = paths.find((candidate) => bundled(candidate).has(text));
    return path === undefined ? undefined : bundled(path);
  };
}

function fileFace({ bytes, name }: FontFile): Face {
  const key = createHash("sha1").update(bytes).digest("hex");
  try {
    return faces.get(key) ?? register(key, Buffer.from(bytes));
  } catch (cause) {
    throw new InputError(`${name} is damaged or is not a font. Use a TTF, OTF, WOFF or WOFF2 file.`, { cause });
  }
}

function register(key: string, bytes: Buffer): Face {
  const id = `tapline-${createHash("sha1").update(key).digest("hex")}`;
  const covers = characterMap(bytes);
  if (!library.GlobalFonts.register(bytes, id)) throw new Error(`the font ${key} cannot be loaded`);
  const has = (text: string): boolean => {
    return [...text].every((letter) => IGNORABLE.test(letter) || covers(letter.codePointAt(0) ?? 0));
  };
  const face = { id, painter: new GlyphPainter(library, id), has };
  faces.set(key, face);
  return face;
}
