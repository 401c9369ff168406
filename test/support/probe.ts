import { defineModule, param } from "tapline";

/** A module with a parameter of every kind, which keeps the values of its last frame. */
export const seen: { values?: Record<string, unknown>; driven?: boolean } = {};

export const probe = defineModule({
  name: "probe",
  description: "Records its values",
  params: {
    amount: param.float("A float", { default: 0.5, tap: "n_amount" }),
    count: param.int("An integer", { default: 3, min: 1, max: 9 }),
    spin: param.rate("A rate", { default: 2 }),
    lit: param.bool("A boolean tap", { default: false, tap: true }),
    at: param.vector("A vector", { default: [1, 2] }),
    tint: param.color("A colour", { default: "#ff8000" }),
    matrix: param.array("An array", { default: [1, 0, 0, 1] }),
    swing: param.float("An automated float", { auto: ({ time }) => 10 * time }),
    mode: param.choice("A choice", ["plain", "fancy"], { aliases: { ornate: "fancy" } }),
    frills: param.int("A dependent integer", { default: 4, when: ({ mode }) => mode === "fancy" }),
    words: param.text("Free text"),
    inner: param.module("A module", { default: "none" }),
  },
  draw(frame, values) {
    const { inner, ...plain } = values;
    seen.values = structuredClone(plain);
    seen.driven = frame.isDriven("swing");
    frame.draw(inner);
  },
});
