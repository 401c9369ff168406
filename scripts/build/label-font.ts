import { existsSync, statSync, writeFileSync } from "node:fs";
import { bundledFontPath } from "../../src/assets/bundled-fonts.ts";
import { packagePath } from "../../src/support/package-path.ts";

const TEXELS_PER_EM = 40;
const SPREAD = 3;
const OVERSAMPLING = 8;
const SOURCES = ["scripts/build/label-font.ts", "src/assets/glyph-painter.ts", "src/assets/distance-field.ts"];

function range(first: number, last: number): string[] {
  return Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index));
}

/** Writes distance fields of ASCII and Latin-1, so that messages need no font library at run time. */
export async function buildLabelFont(): Promise<void> {
  const path = packagePath("src", "render", "drawing", "text", "font.gen.ts");
  const font = bundledFontPath("jetbrains-mono", "latin", 500);
  const built = existsSync(path) ? statSync(path).mtimeMs : 0;
  if ([font, ...SOURCES.map((source) => packagePath(source))].every((file) => statSync(file).mtimeMs < built)) return;
  const library = await import("@napi-rs/canvas");
  library.GlobalFonts.registerFromPath(font, "label");
  const { GlyphPainter } = await import("../../src/assets/glyph-painter.ts");
  const painter = new GlyphPainter("label");
  const boxes: number[][] = [];
  const texels: Uint8Array[] = [];
  for (const letter of [...range(0x21, 0x7e), ...range(0xa1, 0xff), ..."–—‘’“”•…€"]) {
    const glyph = painter.outline(letter, TEXELS_PER_EM, OVERSAMPLING, SPREAD);
    if (!glyph) continue;
    boxes.push([letter.charCodeAt(0), glyph.left, glyph.top, glyph.width, glyph.height]);
    texels.push(Uint8Array.from(glyph.values, (value) => Math.round(value / 257)));
  }
  const lines = [
    "// Generated from JetBrains Mono (SIL Open Font License 1.1). Do not edit.",
    `export const texelsPerEm = ${TEXELS_PER_EM};`,
    `export const spread = ${SPREAD};`,
    "type Box = [code: number, left: number, top: number, width: number, height: number];",
    `export const boxes: Box[] = ${JSON.stringify(boxes)};`,
    `export const sheet = ${JSON.stringify({ texels: Buffer.concat(texels).toString("base64") })};\n`,
  ];
  writeFileSync(path, lines.join("\n"));
}
