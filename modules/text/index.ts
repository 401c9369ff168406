import { type Atlas, defineModule, type Frame, param, Stamps, smooth, type TypesetLine, type ValuesOf } from "tapline";

const MAXIMUM_LENGTH = 8192;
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
const SIDES = { left: 0, top: 0, center: 0.5, right: 1, bottom: 1 };
/** In ems. Text is centred by its capitals, so that it stands still when its letters change. */
const CAP_HEIGHT = 0.73;
const SHADOW_DROP = 0.04;
const RISE = 0.35;
/** How many letters are on their way in at once. */
const LETTERS_IN_MOTION = 5;
const BLACK = [0, 0, 0] as const;

const params = {
  string: param.text("The text; \\n in quotes starts a new line", {
    default: "tapline",
    check: ({ length }) =>
      length > MAXIMUM_LENGTH
        ? `${length} characters are past the limit of ${MAXIMUM_LENGTH}. Split the text.`
        : undefined,
  }),
  font: param.choice("The bundled font: Inter (sans) or JetBrains Mono (mono)", ["sans", "mono"], {
    aliases: { inter: "sans" },
  }),
  weight: param.choice(
    "Weight of the bundled font",
    ["bold", "thin", "extralight", "light", "regular", "medium", "semibold", "extrabold", "black"],
    {
      aliases: Object.fromEntries(
        Object.entries(WEIGHTS).map(([name, weight]) => [weight, name as keyof typeof WEIGHTS]),
      ),
    },
  ),
  font_file: param.file("A TTF, OTF, WOFF or WOFF2 font; the bundled font supplies the letters that it lacks"),
  align: param.choice("The edge of each line that stands at the position", ["center", "left", "right"]),
  valign: param.choice("The edge of the text that stands at the position", ["center", "top", "bottom"]),
  position: param.vector("From the middle of the frame, in half heights; y runs down", {
    default: [0, 0],
    range: [-2, 2],
  }),
  size: param.float("Font size, in pixels at 1080 lines", { default: 200, range: [12, 600] }),
  color: param.color("Text colour", { default: "#ffffff", presets: ["#ffffff", "#ffe2b0", "#c8f0ff"] }),
  opacity: param.float("How much of the text shows", { default: 1, range: [0, 1] }),
  spacing: param.float("Extra room between letters, in font sizes", { default: 0, range: [-0.1, 1] }),
  line_height: param.float("From one line to the next, in font sizes", { default: 1.25, range: [0.8, 2.5] }),
  reveal: param.float("How much of the text has come in, letter by letter", { default: 1, range: [0, 1] }),
  entrance: param.choice("How a letter comes in", ["fade", "rise", "type"]),
  glow: param.float("Strength of a soft light around the letters", { default: 0, range: [0, 2], presets: [0, 1] }),
  glow_color: param.color("Colour of the glow", { default: "#5aa8ff", presets: ["#5aa8ff", "#ff7a3c", "#ff4fa8"] }),
  shadow: param.float("Strength of a soft shadow, which lifts text off a busy picture", { default: 0, range: [0, 2] }),
};

type Values = ValuesOf<typeof params>;

interface Text {
  readonly lines: readonly TypesetLine[];
  readonly letterCount: number;
  readonly atlas: Atlas;
  readonly stamps: Stamps;
}

/** How far a letter has come in, from 0 to 1. */
function arrival({ reveal, entrance }: Values, index: number, count: number): number {
  if (entrance === "type") return reveal * count >= index + 1 - 1e-6 ? 1 : 0;
  return smooth((reveal * (count - 1 + LETTERS_IN_MOTION) - index) / LETTERS_IN_MOTION);
}

function arrange(
  frame: Frame,
  values: Values,
  text: Text,
  picture: "outline" | "halo",
  strength: number,
  drop: number,
): void {
  const { position, spacing, line_height, align, valign } = values;
  const em = values.size * frame.scale;
  const opacity = Math.min(values.opacity, 1) * strength;
  const height = CAP_HEIGHT + (text.lines.length - 1) * line_height;
  let baseline = (frame.height * (1 + position[1])) / 2 + (CAP_HEIGHT + drop - SIDES[valign] * height) * em;
  let index = 0;
  text.stamps.begin(frame, text.letterCount);
  for (const { width, letters } of text.lines) {
    const lineWidth = width + (letters.length - 1) * spacing;
    let start = (frame.width + frame.height * position[0]) / 2 - SIDES[align] * lineWidth * em;
    for (const letter of letters) {
      const glyph = letter[picture];
      const shown = arrival(values, index++, text.letterCount);
      const sunk = values.entrance === "rise" ? RISE * (1 - shown) ** 2 : 0;
      if (glyph) text.stamps.add(glyph, start + letter.x * em, baseline + sunk * em, em, opacity * shown);
      start += spacing * em;
    }
    baseline += line_height * em;
  }
}

export default defineModule({
  name: "text",
  description: "Titles and credits in a bundled or given font",
  overlay: true,
  solo: true,
  example: 'text(string="First\\nlight", size=330, line_height=1, glow=1.2, shadow=0.5, spacing=0.02)',
  params,
  async create(context, { string, font, weight, font_file }): Promise<Text> {
    const choice = { family: font, weight: WEIGHTS[weight], file: font_file };
    const { lines, texels, missing } = await context.assets.typeset(string, choice);
    if (missing.length > 0) {
      context.report(`${context.path}: the font lacks ${missing.slice(0, 8).join(" ")}. Give a font_file that has it.`);
    }
    const words = context.ints(Math.ceil(texels.length / 2));
    new Uint16Array(words.buffer, words.byteOffset, texels.length).set(texels);
    const letterCount = lines.reduce((sum, line) => sum + line.letters.length, 0);
    return { lines, letterCount, atlas: { words, bits: 16 }, stamps: new Stamps() };
  },
  draw(frame, values, text) {
    const { stamps, atlas } = text;
    if (values.shadow > 0) {
      arrange(frame, values, text, "halo", values.shadow, SHADOW_DROP);
      stamps.draw(frame, atlas, BLACK, "color");
    }
    if (values.glow > 0) {
      arrange(frame, values, text, "halo", values.glow, 0);
      stamps.draw(frame, atlas, values.glow_color, "light");
    }
    arrange(frame, values, text, "outline", 1, 0);
    stamps.draw(frame, atlas, values.color, "texture");
  },
});
