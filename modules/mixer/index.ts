import { type Child, cosTurns, defineModule, type Frame, mixSeed, param, random } from "tapline";
import { hiddenByRoller, hiddenBySine, type Rows } from "./hidden-rows.ts";
import kernel from "./kernel.gen.ts";

const SWING_SECONDS = 6;
const WIPES: readonly unknown[] = ["interlace", "paintroller", "sine", "dissolve"];

function drawnOver(frame: Frame, input: Child | undefined, hidden: Rows | undefined): Frame {
  const copy = frame.fork();
  copy.draw(input);
  if (hidden) copy.leaveOutRows(...hidden);
  return copy;
}

/** Fading from or to black, the commonest transition, needs only one picture. */
function crossFade(frame: Frame, a: Frame, b: Frame, share: number): void {
  if (a.blank) frame.run(kernel.dim, b.snapshot(), share);
  else if (b.blank) frame.run(kernel.dim, a.snapshot(), 1 - share);
  else frame.run(kernel.fade, a.snapshot(), b.snapshot(), share);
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
    const a = drawnOver(frame, a_module, bottom === "a" ? hidden?.under : hidden?.over);
    const b = drawnOver(frame, b_module, bottom === "a" ? hidden?.over : hidden?.under);
    if (style === "blend") {
      crossFade(frame, a, b, share);
      return;
    }
    const under = (bottom === "a" ? a : b).snapshot();
    const over = (bottom === "a" ? b : a).snapshot();
    if (style === "interlace") frame.run(kernel.interlace, under, over, covered, mixSeed(frame.seed, tick));
    else if (style === "sine") frame.run(kernel.sine, under, over, ribbonOf(frame, covered), covered);
    else if (style === "paintroller")
      frame.run(kernel.roller, under, over, covered, passes, orientation === "vertical");
    else frame.run(kernel.dissolve, under, over, covered, mixSeed(frame.seed, stability === "stable" ? -1 : tick));
  },
});
