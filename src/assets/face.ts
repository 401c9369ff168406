import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { GlobalFonts } from "@napi-rs/canvas";
import type { FontChoice } from "../module/assets.ts";
import { InputError } from "../support/errors.ts";
import { clamp } from "../support/math.ts";
import { bundledFontPath } from "./bundled-fonts.ts";
import { characterMap } from "./character-map.ts";
import { GlyphPainter } from "./glyph-painter.ts";

const SUBSETS = ["latin", "latin-ext", "cyrillic", "greek", "vietnamese", "cyrillic-ext"];
const HEAVIEST_MONO = 800;
/** The tag "wght". */
const WEIGHT_AXIS = 0x77676874;
const IGNORABLE = /\p{Default_Ignorable_Code_Point}/u;

/** One font file, ready to draw with. */
export interface Face {
  readonly id: string;
  readonly painter: GlyphPainter;
  /** Whether it is an author's font, which may have colours, or glyphs of a kind that cannot be drawn. */
  readonly isOwn?: boolean;
  has(text: string): boolean;
}

export interface FontFile {
  readonly bytes: Uint8Array;
  readonly name: string;
}

const faces = new Map<string, Face>();

/** Finds the first face that has some text: the file's, then the family's subsets, each loaded only if needed. */
export function faceFinder(
  { family, weight, weighsFile }: FontChoice,
  file: FontFile | undefined,
  warn: (warning: string) => void,
): (text: string) => Face | undefined {
  const own = file && (weighsFile ? atWeight(fileFace(file), weight, file.name, warn) : fileFace(file));
  // An emoji font has digits and a wide space only as parts of its emoji.
  const isForEmoji = own?.has("\u{1f600}") && !own.has("a");
  const paths =
    family === "mono"
      ? SUBSETS.map((subset) => bundledFontPath("jetbrains-mono", subset, Math.min(weight, HEAVIEST_MONO)))
      : [...SUBSETS, "greek-ext"].map((subset) => bundledFontPath("inter", subset, weight));
  const bundled = (path: string): Face => faces.get(path) ?? register(path, readFileSync(path));
  return (text) => {
    if (own?.has(text) && !(isForEmoji && /^[ -~]$/.test(text))) return own;
    const path = paths.find((candidate) => bundled(candidate).has(text));
    return path === undefined ? undefined : bundled(path);
  };
}

function fileFace({ bytes, name }: FontFile): Face {
  const key = createHash("sha1").update(bytes).digest("hex");
  try {
    return { ...(faces.get(key) ?? register(key, Buffer.from(bytes))), isOwn: true };
  } catch (cause) {
    throw new InputError(`${name} is damaged or is not a font. Use a TTF, OTF, WOFF or WOFF2 file.`, { cause });
  }
}

/** A variable font at a weight. Where the font does not reach that weight, it warns and gives the nearest. */
function atWeight(face: Face, weight: number, name: string, warn: (warning: string) => void): Face {
  const axis = GlobalFonts.getVariationAxes(face.id, 400, 5, 0).find(({ tag }) => tag === WEIGHT_AXIS);
  const fixed = GlobalFonts.families.find(({ family }) => family === face.id)?.styles[0]?.weight ?? 400;
  const nearest = axis ? clamp(weight, axis.min, axis.max) : fixed;
  if (Math.abs(nearest - weight) >= 100 && face.has("a")) {
    warn(`${name} has no weight ${weight}, so its letters have ${nearest}. Give a font_file that has the weight.`);
  }
  return axis ? { ...face, id: `${face.id} ${nearest}`, painter: new GlyphPainter(face.id, nearest) } : face;
}

function register(key: string, bytes: Buffer): Face {
  const id = `tapline-${createHash("sha1").update(key).digest("hex")}`;
  const covers = characterMap(bytes);
  if (!GlobalFonts.register(bytes, id)) throw new Error(`the font ${key} cannot be loaded`);
  const has = (text: string): boolean => {
    return [...text].every((letter) => IGNORABLE.test(letter) || covers(letter.codePointAt(0) ?? 0));
  };
  const face = { id, painter: new GlyphPainter(id), has };
  faces.set(key, face);
  return face;
}
