import type { Canvas } from "../canvas.ts";
import type { Color } from "../kernel-types.ts";
import { MAXIMUM_SLICES } from "../operation-writer.ts";
import { packColor } from "../pack-color.ts";
import { BAND_ROWS } from "../surface.ts";
import binning, { CURVE, GLOW, GLOW_CURVE, LINE, SPARK, Stroke } from "./strokes/binning.kernel.gen.ts";
import dust, { PLANES, SUM_BYTES } from "./strokes/dust.kernel.gen.ts";
import light from "./strokes/light.kernel.gen.ts";
import shadows from "./strokes/shadow.kernel.gen.ts";
import textured from "./strokes/textured.kernel.gen.ts";

const SHAPES = { line: LINE, curve: CURVE, glow: GLOW, glowCurve: GLOW_CURVE, spark: SPARK };

/**
 * - `line`: crisp, with round ends; a point is a disc.
 * - `glow`: a core in a halo 4 times as wide. Brightness from 1 to 2 turns the core white.
 * - `curve`, `glowCurve`: the same with flat ends, so that the segments of a smooth path join without beads.
 * - `spark`: a soft spindle of even brightness, the cheapest, for particles.
 */
export type StrokeShape = keyof typeof SHAPES;

const MAXIMUM_STROKES = 2 ** 20;
/** Fewer strokes are not worth waking another thread for. */
const STROKES_A_PART = 1024;
/** At least this many sparks, in a picture of at most this many lines, are summed as points of light. */
const DUST = { count: 8192, lines: 270, columns: 1024 };
const WHITE: Color = [1, 1, 1];
const NONE = new Float32Array(0);

const colorBits = new Int32Array(1);
const colorAsFloat = new Float32Array(colorBits.buffer);

/** Rounds a length up coarsely. It then seldom changes between frames, so the frame's arrays can be reused. */
function roomFor(length: number): number {
  const step = 2 ** Math.max(6, 29 - Math.clz32(length));
  return Math.ceil(length / step) * step;
}

/**
 * A batch of anti-aliased lines and points that add their light to a picture, in their own colours or with its
 * texture. Positions are in view units and widths in pixels at 1080 lines. Any numbers are safe: a stroke is clipped
 * to the frame, hidden by NaN, and fades where it is thinner than a pixel. One object serves every frame.
 */
export class Strokes {
  private records: Float32Array = NONE;
  private capacity = 0;
  private count = 0;

  /** Starts a batch for up to `capacity` calls of `line` and `point`. */
  begin(frame: Canvas, capacity: number): void {
    if (!(capacity >= 0 && capacity <= MAXIMUM_STROKES)) {
      throw new Error(`a batch holds from 0 to ${MAXIMUM_STROKES} strokes, not ${capacity}. Draw several batches.`);
    }
    this.records = frame.floats(Stroke.WORDS * roomFor(capacity), false);
    this.capacity = capacity;
    this.count = 0;
  }

  /**
   * Starts a batch of `count` strokes, rounded up to a multiple of 4, for a computing kernel to fill with
   * `placeStrokes` and `styleStrokes`. It starts as garbage: give every stroke a width, 0 to hide it.
   */
  reserve(frame: Canvas, count: number): Float32Array {
    this.begin(frame, count);
    this.count = 4 * Math.ceil(count / 4);
    return this.records;
  }

  /** The brightness runs from `start` to `end` along it. */
  line(x0: number, y0: number, x1: number, y1: number, width: number, color: Color, start = 1, end = start): void {
    const { records } = this;
    if (this.count >= this.capacity) throw new Error("the batch of strokes is full. Give `begin` a larger capacity.");
    const at = Stroke.WORDS * this.count++;
    // The colour travels in a float. Clearing its top bits keeps it from being a NaN, whose bits a store may change.
    colorBits[0] = packColor(color) & 0x3fffffff;
    records[at + Stroke.x0] = x0;
    records[at + Stroke.y0] = y0;
    records[at + Stroke.x1] = x1;
    records[at + Stroke.y1] = y1;
    records[at + Stroke.width] = width;
    records[at + Stroke.color] = colorAsFloat[0] ?? 0;
    records[at + Stroke.start] = start;
    records[at + Stroke.end] = end;
  }

  point(x: number, y: number, width: number, color: Color, brightness = 1): void {
    this.line(x, y, x, y, width, color, brightness);
  }

  /**
   * Records the batch; it may be drawn again in another shape. `shadow`, from 0 to 1, first darkens what lies under
   * the strokes, so that they show on a bright picture.
   */
  draw(frame: Canvas, shape: StrokeShape, shadow = 0): void {
    const { records, count } = this;
    if (!(shape in SHAPES))
      throw new Error(`"${shape}" is not a shape of stroke. Use ${Object.keys(SHAPES).join(", ")}.`);
    if (count === 0) return;
    records.fill(0, Stroke.WORDS * count, Stroke.WORDS * 4 * Math.ceil(count / 4));

    if (shape === "spark" && count >= DUST.count && frame.height <= DUST.lines && frame.width <= DUST.columns) {
      this.drawAsDust(frame, shadow);
    } else {
      this.drawInBands(frame, shape, shadow);
    }
  }

  private drawAsDust(frame: Canvas, shadow: number): void {
    const pitch = frame.width + 6;
    const planes = frame.ints(PLANES * (SUM_BYTES / 4) * pitch * (frame.height + 2), false);
    frame.compute(dust.scatter, PLANES, this.records, this.count, frame.width, frame.height, planes, pitch);
    frame.run(dust.settle, planes, pitch, shadow, frame.texture !== undefined, WHITE);
  }

  /** A counting sort gives each band the list of the strokes that reach it, in their order. */
  private drawInBands(frame: Canvas, shape: StrokeShape, shadow: number): void {
    const { records, count } = this;
    const parts = Math.min(Math.ceil(count / STROKES_A_PART), MAXIMUM_SLICES);
    const partSize = 4 * Math.ceil(count / parts / 4);
    const bands = Math.ceil(frame.height / BAND_ROWS);
    const spans = frame.ints(records.length / Stroke.WORDS, false);
    const cursors = frame.ints(parts * (bands + 2));
    const starts = frame.ints(bands + 1);
    frame.compute(
      binning.measure,
      parts,
      records,
      count,
      partSize,
      SHAPES[shape],
      frame.width,
      frame.height,
      spans,
      cursors,
    );
    frame.compute(binning.placeLists, 1, parts, bands, cursors, starts);
    const total = starts[bands] ?? 0;
    // Bands read their lists in fours, so up to three entries past the end.
    const lists = frame.ints(roomFor(total + 3), false).fill(0, total, total + 3);
    frame.compute(binning.distribute, parts, count, partSize, bands, spans, cursors, lists);

    if (shadow > 0 && !frame.blank) frame.run(shadows[shape], records, starts, lists, Math.min(shadow, 1));
    if (frame.texture) frame.run(textured[shape], records, starts, lists, WHITE);
    else frame.run(light[shape], records, starts, lists, frame.marks);
  }
}
