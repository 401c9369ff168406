import { defineModule, param } from "tapline";

export default defineModule({
  name: "book",
  description: "Flips between pages",
  overlay: true,
  solo: true,
  params: {
    rate: param.rate("Pages a second", { default: 10, range: [0, 30], presets: [0.5, 1, 2] }),
    direction: param.rate("1 flips forwards, −1 backwards and 0 holds the page", {
      default: 1,
      range: [-1, 1],
      presets: [1, -1],
    }),
    page: param.float("The page to show, from 0, in place of flipping; it wraps around", {
      range: [0, 8],
      auto: () => 0,
    }),
    pages: param.modules("The pages", { default: "[plasma, roto, moire]" }),
  },
  draw(frame, { rate, direction, page, pages }) {
    // The integral of rate × direction: exact where either is constant, and without jumps where both are keyed.
    const flipped = frame.time === 0 ? 0 : (rate.phase * direction.phase) / frame.time;
    const index = Math.floor((frame.isDriven("page") ? page : flipped) + 1e-6);
    frame.draw(pages.at(index % pages.length));
  },
});
