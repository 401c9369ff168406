import { defineModule, type Frame, type Layer, liftLayer, param, type Setup, type ValuesOf, type View } from "tapline";
import { chooseView } from "./choose-view.ts";
import { Motion, placement } from "./motion.ts";
import { warp } from "./warp.ts";

const params = {
  module: param.module("What is moved; with none, the picture below", { default: "none" }),
  position: param.vector("How far it is moved, in half heights; y runs down", { default: [0, 0], range: [-2, 2] }),
  scale: param.vector("Size: one number, or [x, y]; a negative one mirrors it", {
    default: [1, 1],
    range: [0, 3],
    uniform: true,
  }),
  zoom: param.float("Multiplies both numbers of scale, so that one track can key the size", {
    default: 1,
    range: [0, 3],
  }),
  rotation: param.float("Clockwise, in turns", { default: 0, range: [-1, 1] }),
  pivot: param.vector("The point of the picture that it is scaled and turned about, from the middle", {
    default: [0, 0],
    range: [-2, 2],
  }),
  edges: param.choice("What lies beyond the picture's edges", ["clear", "repeat", "mirror"]),
  smooth: param.bool("Blend between its pixels; off keeps pixel art crisp", { default: true }),
};

export type Values = ValuesOf<typeof params>;

/** The module's picture in a view. Compose's texture goes with it. */
function layerIn(frame: Frame, view: View, { module }: Values): Layer {
  const empty = frame.offscreenView(view);
  const { texture } = frame;
  const sides = ["width", "height", "left", "top", "columns", "rows"] as const;
  empty.texture = texture;
  if (texture && sides.some((side) => view[side] !== frame[side])) {
    const ink = frame.offscreenView(view);
    warp(ink, { picture: texture }, frame, Motion.stretching(frame, view), { edges: "mirror", smooth: true });
    empty.texture = ink.snapshot();
  }
  if (!frame.blank) return liftLayer(frame, module, empty);
  empty.draw(module);
  return { picture: empty.snapshot() };
}

export default defineModule({
  name: "transform",
  description: "Moves, scales and turns a module, or the picture below",
  seedless: true,
  overlay: true,
  solo: true,
  unlisted: true,
  wraps: "module",
  example: "transform(module=compose(layers=[plasma, text(shadow=1, size=380)]), scale=0.7, rotation=-0.03)",
  params,
  scalable: ({ module, edges, smooth }) =>
    (module as Setup).schema.name !== "none" && edges === "clear" && smooth === true,
  placement,
  draw(frame, values) {
    const { module } = values;
    const motion = Motion.of(values, frame);
    if (motion.isStill) {
      frame.draw(module);
      return;
    }
    if (!module && frame.blank) return;
    const view = chooseView(frame, motion, values);
    const layer: Layer | undefined = view && (module ? layerIn(frame, view, values) : { picture: frame.snapshot() });
    if (!module) frame.clear();
    if (!view || !layer) return;
    const source = layer.holdsBelow ? frame : view;
    warp(frame, layer, source, motion.from(source), values);
  },
});
