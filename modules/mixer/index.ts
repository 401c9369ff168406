import { type Child, cosTurns, defineModule, type Frame, mixSeed, param, random } from "tapline";
import { hiddenByRoller, hiddenBySine, type Rows } from "./hidden-rows.ts";
import kernel from "./kernel.gen.ts";

const SWING_SECONDS = 6;
const WIPES: readonly unknown[] = ["interlace", "paintroller", "sine", "dissolve"];

function drawOn(frame: Frame, input: Child | undefined, hidden: Rows | undefined): void {
  frame.draw(input);
  if (hidden) frame.leaveOutRows(...hidden);
}

/** Fading from or to black, the commonest transition, needs only one picture. */
function crossFade(frame: Frame, b: Frame, share: number): void {
  if (frame.blank) frame.run(kernel.dim, b.snapshot(), share);
  else if (b.blank) frame.run(kernel.dim, frame.snapshot(), 1 - share);
  else frame.run(kernel.fade, b.snapshot(), true, share);
}

function ribbonOf(frame: Frame, covered: number): Float32Array {
  const centres = frame.floats(frame.width + 3, false);
  frame.compute(kernel.traceRibbon, 1, centres, frame.width, frame.height, covered);
  return centres;
}

export default defineModule({
  name: "mixer",
  description: "A transition from a to b as T goes from 0 to 1",
  example: "mixer(style=sine, position=0.5, a_module=plasma, b_module=moire)",
  solo: true,
  rototiller: { orientation: { default: "vertical" }, stability: { default: "stable" } },
  params: {
    style: param.choice("Kind of transition", ["blend", "flicker", "interlace", "paintroller", "sine", "dissolve"]),
    position: param.float("How far the transition is; it swings by itself until it is set or keyed", {
      tap: "T",
      range: [0, 1],
      auto: ({ time }) => 0.5 - 0.5 * cosTurns(time / SWING_SECONDS),
    }),
    t: param.choice("Whether T = 0 shows a (normal) or b (inverted)", ["normal", "inverted"]),
    bottom: param.choice("The input that the other is drawn over", ["a", "b"], {
      when: ({ style }) => WIPES.includes(style),
    }),
    orientation: param.choice("Direction of the strokes", ["horizontal", "vertical"], {
      when: ({ style }) => style === "paintroller",
    }),
    passes: param.int("Number of strokes", {
      default: 8,
      min: 1,
      max: 4096,
      tap: false,
      presets: [2, 4, 8, 16, 32],
      when: ({ style }) => style === "paintroller",
    }),
    stability: param.choice("Whether the grain changes from frame to frame", ["unstable", "stable"], {
      when: ({ style }) => style === "dissolve",
    }),
    a_module: param.module("The first input", { default: "blank", presets: ["blank", "plasma", "julia", "roto"] }),
    b_module: param.module("The second input", { default: "compose", presets: ["moire", "plato", "stars", "meta2d"] }),
  },
  draw(frame, { style, position, t, bottom, orientation, passes, stability, a_module, b_module }) {
    const share = t === "inverted" ? 1 - position : position;
    const tick = Math.floor(frame.time * 60 + 1e-6);
    if (share <= 0 || share >= 1 || style === "flicker") {
      frame.draw(random(frame.seed, tick) < share ? b_module : a_module);
      return;
    }
    const covered = bottom === "a" ? share : 1 - share;
    const isLevelRoller = style === "paintroller" && orientation === "horizontal";
    const hidden =
      style === "sine"
        ? hiddenBySine(frame, covered)
        : isLevelRoller
          ? hiddenByRoller(frame, covered, passes)
          : undefined;
    const isOver = bottom === "a";
    const b = frame.fork();
    // The first input is drawn in place, so what shows of it is never copied.
    drawOn(frame, a_module, isOver ? hidden?.under : hidden?.over);
    drawOn(b, b_module, isOver ? hidden?.over : hidden?.under);
    if (style === "blend") {
      crossFade(frame, b, share);
      return;
    }
    const second = b.snapshot();
    if (style === "interlace") frame.run(kernel.interlace, second, isOver, covered, mixSeed(frame.seed, tick));
    else if (style === "sine") frame.run(kernel.sine, second, isOver, ribbonOf(frame, covered), covered);
    else if (style === "paintroller")
      frame.run(kernel.roller, second, isOver, covered, passes, orientation === "vertical");
    else frame.run(kernel.dissolve, second, isOver, covered, mixSeed(frame.seed, stability === "stable" ? -1 : tick));
  },
});
