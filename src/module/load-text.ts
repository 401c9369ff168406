import { Lettering } from "../render/drawing/text/lettering.ts";
import type { TypesetLine } from "./assets.ts";
import type { ModuleContext } from "./module-context.ts";
import { param, type ValuesOf } from "./param.ts";

const WEIGHTS = {
  thin: 100,
  extralight: 200,
  light: 300,
  regular: 400,
  medium: 500,
  semibold: 600,
  bold: 700,
  extrabold: 800,
  black: 900,
};
type Weight = keyof typeof WEIGHTS;

/** The settings that choose a font, to spread into a module's `params` and pass to `loadText`. */
export const fontParams = {
  font: param.choice("The bundled font: Inter (sans) or JetBrains Mono (mono)", ["sans", "mono"], {
    aliases: { inter: "sans" },
  }),
  weight: param.choice(
    "Weight of the bundled or a variable font; auto is bold, or a font file's own",
    ["auto", ...(Object.keys(WEIGHTS) as Weight[])],
    {
      aliases: Object.fromEntries(Object.entries(WEIGHTS).map(([name, weight]) => [weight, name as Weight])),
      // A seed picks by place in this list, so changing it would change demos with random settings.
      presets: ["auto", "thin", "extralight", "light", "regular", "medium", "semibold", "extrabold", "black"],
    },
  ),
  font_file: param.file("A TTF, OTF, WOFF or WOFF2 font; the bundled font supplies the letters that it lacks"),
};

/** The taps that `Lettering.draw` takes. */
export const letterParams = {
  color: param.color("Text colour", { default: "#ffffff", presets: ["#ffffff", "#ffe2b0", "#c8f0ff"] }),
  opacity: param.float("How much of the text shows", { default: 1, range: [0, 1] }),
  glow: param.float("Strength of a soft light around the letters", { default: 0, range: [0, 2], presets: [0, 1] }),
  glow_color: param.color("Colour of the glow", { default: "#5aa8ff", presets: ["#5aa8ff", "#ff7a3c", "#ff4fa8"] }),
  shadow: param.float("Strength of a soft shadow, which lifts text off a busy picture", { default: 0, range: [0, 2] }),
};

export interface LoadedText {
  readonly lines: readonly TypesetLine[];
  /** Draws the letters of those lines. */
  readonly lettering: Lettering;
}

/** Typesets text, shares its glyphs with the contexts that show the same, and reports what cannot be drawn. */
export async function loadText(
  context: ModuleContext,
  text: string,
  { font, weight, font_file }: ValuesOf<typeof fontParams>,
): Promise<LoadedText> {
  const { assets } = context;
  const weights = weight === "auto" ? { weight: WEIGHTS.bold } : { weight: WEIGHTS[weight], weighsFile: true };
  const key = JSON.stringify(["text", text, font, weight, font_file && (assets.identify?.(font_file) ?? font_file)]);
  const { lines, words, missing, warnings } = await context.shared(key, async (memory) => {
    const { texels, ...typeset } = await assets.typeset(text, { family: font, ...weights, file: font_file });
    const atlas = memory.ints(Math.ceil(texels.length / 2));
    new Uint16Array(atlas.buffer, atlas.byteOffset, texels.length).set(texels);
    return { ...typeset, words: atlas };
  });
  if (missing.length > 0) {
    context.report(`${context.path}: the font lacks ${missing.slice(0, 8).join(" ")}. Give a font_file that has it.`);
  }
  for (const warning of warnings ?? []) context.report(`${context.path}: ${warning}`);
  return { lines, lettering: new Lettering({ words, bits: 16 }) };
}
