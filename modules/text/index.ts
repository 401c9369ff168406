import {
  CAP_HEIGHT,
  defineModule,
  type Frame,
  fontParams,
  type LoadedText,
  letterParams,
  loadText,
  type Placement,
  param,
  smooth,
  type ValuesOf,
} from "tapline";

const MAXIMUM_LENGTH = 8192;
const SIDES = { left: 0, top: 0, center: 0.5, right: 1, bottom: 1 };
/** In ems. */
const RISE = 0.35;
/** How many letters are on their way in at once. */
const LETTERS_IN_MOTION = 5;

const { color, opacity, ...aura } = letterParams;
const params = {
  string: param.text("The text; \\n in quotes starts a new line", {
    default: "tapline",
    check: ({ length }) =>
      length > MAXIMUM_LENGTH
        ? `${length} characters are past the limit of ${MAXIMUM_LENGTH}. Split the text.`
        : undefined,
  }),
  ...fontParams,
  align: param.choice("The edge of each line that stands at the position", ["center", "left", "right"]),
  valign: param.choice("The edge of the text that stands at the position", ["center", "top", "bottom"]),
  position: param.vector("From the middle of the frame, in half heights; y runs down", {
    default: [0, 0],
    range: [-2, 2],
  }),
  size: param.float("Font size, in pixels at 1080 lines", { default: 200, range: [12, 600] }),
  color,
  opacity,
  spacing: param.float("Extra room between letters, in font sizes", { default: 0, range: [-0.1, 1] }),
  line_height: param.float("From one line to the next, in font sizes", { default: 1.25, range: [0.8, 2.5] }),
  reveal: param.float("How much of the text has come in, letter by letter", { default: 1, range: [0, 1] }),
  entrance: param.choice("How a letter comes in", ["fade", "rise", "type"]),
  ...aura,
};

type Values = ValuesOf<typeof params>;

interface Text extends LoadedText {
  readonly letterCount: number;
}

/** How far a letter has come in, from 0 to 1. */
function arrival({ reveal, entrance }: Values, index: number, count: number): number {
  if (entrance === "type") return reveal * count >= index + 1 - 1e-6 ? 1 : 0;
  return smooth((reveal * (count - 1 + LETTERS_IN_MOTION) - index) / LETTERS_IN_MOTION);
}

function arrange(frame: Frame, values: Values, { lines, letterCount, lettering }: Text): void {
  const { position, spacing, line_height, align, valign } = values;
  const em = values.size * frame.scale;
  // Text is centred by its capitals, so that it stands still when its letters change.
  const height = CAP_HEIGHT + (lines.length - 1) * line_height;
  let baseline = (frame.height * (1 + position[1])) / 2 + (CAP_HEIGHT - SIDES[valign] * height) * em;
  let lettersBefore = 0;
  lettering.begin();
  for (const { width, letters } of lines) {
    const lineWidth = width + (letters.length - 1) * spacing;
    let start = (frame.width + frame.height * position[0]) / 2 - SIDES[align] * lineWidth * em;
    for (const letter of letters) {
      const shown = arrival(values, lettersBefore + letter.order, letterCount);
      const sunk = values.entrance === "rise" ? RISE * (1 - shown) ** 2 : 0;
      lettering.add(letter, start + letter.x * em, baseline + sunk * em, em, shown);
      start += spacing * em;
    }
    lettersBefore += letters.length;
    baseline += line_height * em;
  }
}

function placement(values: Values, { lines }: Text): Placement {
  const { position, spacing, line_height, align, valign } = values;
  const em = values.size / 540;
  const width = em * Math.max(...lines.map((line) => line.width + (line.letters.length - 1) * spacing));
  const height = em * (CAP_HEIGHT + (lines.length - 1) * line_height);
  const center = [position[0] + (0.5 - SIDES[align]) * width, position[1] + (0.5 - SIDES[valign]) * height] as const;
  return {
    center,
    size: [width, height],
    rotation: 0,
    anchor: [...position],
    taps: { move: "position", scale: "size" },
  };
}

export default defineModule({
  name: "text",
  description: "Titles and credits in a bundled or given font",
  seedless: true,
  overlay: true,
  solo: true,
  scalable: true,
  example: 'text(string="First\\nlight", size=330, line_height=1, glow=1.2, shadow=0.5, spacing=0.02)',
  params,
  async create(context, settings): Promise<Text> {
    const text = await loadText(context, settings.string, settings);
    return { ...text, letterCount: text.lines.reduce((sum, line) => sum + line.letters.length, 0) };
  },
  placement: (values, _aspect, text) => placement(values, text),
  draw(frame, values, text) {
    arrange(frame, values, text);
    text.lettering.draw(frame, values);
  },
});
