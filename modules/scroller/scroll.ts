import {
  CAP_HEIGHT,
  type Frame,
  fract,
  type LoadedText,
  sinTurns,
  smooth,
  type TypesetLetter,
  type TypesetLine,
} from "tapline";
import type { Values } from "./index.ts";

const SIDES = { left: 0, center: 0.5, right: 1 };
/** How far a glow or a shadow reaches beyond its letter, in ems. */
const AURA = 0.4;
/** Letters of fewer pixels cannot be seen, and there could be a whole text of them in sight. */
const SMALLEST_EM = 0.25;
/** In ems. With less, the letters or the lines would not stay in order. */
const LEAST_SPACING = -0.2;
const LEAST_LINE_HEIGHT = 0.1;

/** Where the pictures of some letters begin and end along one axis, in ems from the pen. */
interface Reach {
  readonly from: number;
  readonly to: number;
}

function reachOf(letters: readonly TypesetLetter[], axis: "across" | "down"): Reach {
  let [from, to] = [0, 0];
  for (const { outline } of letters) {
    if (!outline) continue;
    const [start, length] = axis === "across" ? [outline.left, outline.width] : [outline.top, outline.height];
    from = Math.min(from, start / outline.texelsPerEm);
    to = Math.max(to, (start + length) / outline.texelsPerEm);
  }
  return { from, to };
}

/** The first of some places in rising order that is at or past a limit. */
function firstFrom(limit: number, count: number, placeOf: (index: number) => number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (placeOf(middle) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A text on its way. A frame touches only the letters that are in sight. */
export class Scroll {
  /** Where the first item's ink begins and the last one's ends. An item is a line if `upright`, and else a letter. */
  private readonly ends: Reach;
  private readonly across: Reach;
  private readonly down: Reach;

  constructor(
    private readonly text: LoadedText,
    private readonly upright: boolean,
  ) {
    const { lines } = text;
    const letters = lines.flatMap((line) => line.letters);
    this.across = reachOf(letters, "across");
    this.down = reachOf(letters, "down");
    const [first = [], last = []] = upright
      ? [lines[0]?.letters, lines.at(-1)?.letters]
      : [letters.slice(0, 1), letters.slice(-1)];
    const axis = upright ? "down" : "across";
    this.ends = { from: reachOf(first, axis).from, to: reachOf(last, axis).to };
  }

  draw(frame: Frame, values: Values): void {
    const { upright, ends, text } = this;
    const { direction, position, wave, wave_length, wave_speed, glow, shadow } = values;
    const em = values.size * frame.scale;
    const [firstLine] = text.lines;
    if (!firstLine || !(em > SMALLEST_EM)) return;
    const spacing = Math.max(values.spacing, LEAST_SPACING);
    const lineHeight = Math.max(values.line_height, LEAST_LINE_HEIGHT);
    const lastPen = upright
      ? (text.lines.length - 1) * lineHeight
      : (firstLine.letters.at(-1)?.x ?? 0) + (firstLine.letters.length - 1) * spacing;
    const side = upright ? frame.height : frame.width;
    const way = side + Math.max(lastPen + ends.to - ends.from, 0) * em;
    const progress = frame.isDriven("progress") ? values.progress : fract((values.speed.phase * frame.scale) / way);
    if (!(progress > 0 && progress < 1)) return;

    const isForward = direction === "left" || direction === "up";
    const start = side - (isForward ? progress : 1 - progress) * way - ends.from * em;
    const unit = frame.height / 2;
    const middle = (upright ? frame.width : frame.height) / 2 + position * unit;
    const swingAt = (place: number): number =>
      wave * unit * sinTurns(place / unit / (wave_length || 1) - wave_speed.phase);
    text.lettering.begin();
    if (upright) {
      const baselineOf = (index: number): number => start + index * lineHeight * em;
      const from = firstFrom(-(this.down.to + AURA) * em, text.lines.length, baselineOf);
      const to = firstFrom(side + (AURA - this.down.from) * em, text.lines.length, baselineOf);
      for (const [index, line] of text.lines.slice(from, to).entries()) {
        const baseline = baselineOf(from + index);
        const width = (line.width + (line.letters.length - 1) * spacing) * em;
        this.addLine(
          frame,
          line,
          middle + swingAt(baseline) - SIDES[values.align] * width,
          em,
          spacing,
          () => baseline,
        );
      }
    } else {
      this.addLine(frame, firstLine, start, em, spacing, (x) => middle + (CAP_HEIGHT / 2) * em + swingAt(x));
    }
    // The aura would be in sight before the text is, and appear all at once.
    const aura = smooth((Math.min(progress, 1 - progress) * way) / (AURA * em));
    text.lettering.draw(frame, { ...values, glow: glow * aura, shadow: shadow * aura });
  }

  /** `baselineAt` is given the middle of each letter. */
  private addLine(
    frame: Frame,
    line: TypesetLine,
    start: number,
    em: number,
    spacing: number,
    baselineAt: (x: number) => number,
  ): void {
    const { letters } = line;
    const penOf = (index: number): number => start + ((letters[index]?.x ?? line.width) + index * spacing) * em;
    const from = firstFrom(-(this.across.to + AURA) * em, letters.length, penOf);
    const to = firstFrom(frame.width + (AURA - this.across.from) * em, letters.length, penOf);
    for (let index = from; index < to; index++) {
      const x = penOf(index);
      this.text.lettering.add(letters[index] as TypesetLetter, x, baselineAt((x + penOf(index + 1)) / 2), em);
    }
  }
}
