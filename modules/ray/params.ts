import { param, sinTurns } from "tapline";

export const params = {
  orbit: param.rate("Laps of the camera a second", { default: 0.02, range: [-0.25, 0.25], presets: [0.02, -0.03] }),
  angle: param.float("Bearing of the camera in turns, added to its orbit", { default: 0, range: [-0.5, 0.5] }),
  height: param.float("Height of the camera; it rises and falls until it is set or keyed", {
    range: [0.1, 8],
    auto: ({ time }) => 1.45 + 0.55 * sinTurns(time / 23),
  }),
  distance: param.float("How far the camera stands from its target", {
    default: 5.2,
    range: [3, 15],
    presets: [4.6, 5.2, 6.5],
  }),
  target: param.vector("The point that the camera looks at; y is up", { default: [0, 0.95, 0], range: [-3, 3] }),
  zoom: param.float("Focal length, in half heights of the frame", { default: 2.3, range: [0.8, 6] }),
  roll: param.float("Roll of the camera, in turns", { default: 0, range: [-0.5, 0.5] }),
  light: param.vector("Direction to the sun; y is up", { default: [0.55, 0.17, 0.85] }),
  light_color: param.color("Colour of the sun", { default: "#ffd9a8", presets: ["#ffd9a8", "#fff4e0"] }),
  sky: param.color("Colour overhead", { default: "#1c3f94", presets: ["#1c3f94", "#2a1c78", "#0e5a8a"] }),
  horizon: param.color("Colour of the horizon and fog", {
    default: "#ff9a78",
    presets: ["#ff9a78", "#ff86b0", "#bfe4ff"],
  }),
  clouds: param.float("Strength of the clouds", { default: 0.6, range: [0, 1], presets: [0, 0.6, 1] }),
  fog: param.float("Density of the fog", { default: 0.028, range: [0, 0.3] }),
  tile: param.color("Colour of the light tiles", { default: "#f2ece4" }),
  dark_tile: param.color("Colour of the dark tiles", { default: "#0c0e1e", presets: ["#0c0e1e", "#701428"] }),
  polish: param.float("How much the floor mirrors", { default: 0.3, range: [0, 1] }),
  speed: param.rate("Laps of the small spheres a second", { default: 0.07, range: [-1, 1] }),
  spread: param.float("Radius of their path", { default: 2.2, range: [1.6, 5] }),
  bounce: param.float("Height of their bounce", { default: 0.9, range: [0, 3], presets: [0, 0.9, 1.5] }),
  mirror: param.color("Tint of the large sphere", { default: "#eef0f6", presets: ["#eef0f6", "#ffd890"] }),
  first: param.color("Colour of the first small sphere", { default: "#ff2848" }),
  second: param.color("Colour of the second", { default: "#10d0c0" }),
  third: param.color("Colour of the third", { default: "#ffb830" }),
};
