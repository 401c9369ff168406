import { defineModule, fontParams, letterParams, loadText, param, type ValuesOf } from "tapline";
import { readText } from "./read-text.ts";
import { Scroll } from "./scroll.ts";

/** What stands between the lines of a text that runs sideways. */
const GAP = "   ";

const isUpright = ({ direction }: Readonly<Record<string, unknown>>): boolean =>
  direction === "up" || direction === "down";

const { color, opacity, ...aura } = letterParams;
const params = {
  string: param.text("The text; \\n in quotes starts a new line", { default: "Greetings\nto everyone at the party" }),
  file: param.file("A text file, in place of string"),
  direction: param.choice("Where the text moves; left and right join its lines into one", [
    "left",
    "right",
    "up",
    "down",
  ]),
  progress: param.float(
    "0 is just before the text enters and 1 just after it leaves; it loops until it is set or keyed",
    {
      range: [0, 1],
      auto: () => 0,
    },
  ),
  speed: param.rate("Pixels a second at 1080 lines, while progress is neither set nor keyed", {
    default: 480,
    range: [0, 1500],
  }),
  position: param.float("Across its way, from the middle of the frame, in half heights", {
    default: 0,
    range: [-1, 1],
  }),
  ...fontParams,
  align: param.choice("The edge of each line that stands at the position", ["center", "left", "right"], {
    when: isUpright,
  }),
  size: param.float("Font size, in pixels at 1080 lines", { default: 120, range: [12, 600] }),
  color,
  opacity,
  spacing: param.float("Extra room between letters, in font sizes", { default: 0, range: [-0.1, 1] }),
  line_height: param.float("From one line to the next, in font sizes", {
    default: 1.25,
    range: [0.8, 2.5],
    when: isUpright,
  }),
  wave: param.float("How far the text swings across its way, in half heights", { default: 0, range: [0, 0.6] }),
  wave_length: param.float("From one crest to the next, in half heights", { default: 2.4, range: [0.5, 6] }),
  wave_speed: param.rate("Swings a second", { default: 0.4, range: [-2, 2] }),
  ...aura,
};

export type Values = ValuesOf<typeof params>;

export default defineModule({
  name: "scroller",
  description: "Greetings and credits of any length that cross the frame",
  seedless: true,
  overlay: true,
  solo: true,
  unlisted: true,
  scalable: true,
  example: "scroller(size=240, speed=800, wave=0.25, glow=1.2)",
  params,
  check: ({ given, settings }) =>
    given.has("string") && settings.file !== "" ? "scroller takes a string or a file. Remove one." : undefined,
  async create(context, settings) {
    const written = settings.file === "" ? settings.string : await readText(context.assets, settings.file);
    const lines = written.split(/\r?\n/).map((line) => line.trimEnd());
    const upright = isUpright(settings);
    const inked = lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
    const text = upright ? inked.join("\n") : inked.join(GAP).trim();
    return new Scroll(await loadText(context, text, settings), upright);
  },
  draw(frame, values, scroll) {
    scroll.draw(frame, values);
  },
});
