import { blur, type Color, clamp, defineModule, type Frame, param, pow } from "tapline";
import { gatherBloom } from "./bloom.ts";
import kernel, { Grade, LARGEST_GAIN } from "./kernel.gen.ts";

/** A Grade with no bloom. */
function gainsAndOffsets(
  frame: Frame,
  exposure: number,
  tint: Color,
  flash: number,
  color: Color,
  fade: number,
): Float32Array {
  const numbers = frame.floats(Grade.WORDS);
  const gain = pow(2, clamp(exposure, -20, 20));
  for (let channel = 0; channel < 3; channel++) {
    numbers[Grade.gain + channel] = clamp(gain * (tint[channel] ?? 1), 0, LARGEST_GAIN) * (1 - flash) * (1 - fade);
    numbers[Grade.offset + channel] = clamp(color[channel] ?? 1, 0, 1) * flash * (1 - fade);
  }
  // The offset of alpha keeps the picture opaque.
  numbers[Grade.offset + 3] = 1;
  return numbers;
}

export default defineModule({
  name: "post",
  description: "Bloom, blur, colour grading, flashes and fades over the picture below; what is neutral costs nothing",
  seedless: true,
  overlay: true,
  unlisted: true,
  example: "compose(layers=[tunnel, post(bloom=1, vignette=0.6, chromatic=4)])",
  params: {
    bloom: param.float("Glow around what is bright", { default: 0, range: [0, 3], presets: [0.5, 1, 1.5] }),
    bloom_threshold: param.float("Brightness at which the glow begins", { default: 0.3, range: [0, 0.95] }),
    bloom_radius: param.float("How far the glow spreads", { default: 1, range: [0.1, 3] }),
    blur: param.float("Standard deviation of the blur, in pixels at 1080 lines", { default: 0, range: [0, 60] }),
    chromatic: param.float("How far red and blue part from green at the top edge, in pixels at 1080 lines", {
      default: 0,
      range: [0, 20],
      presets: [0, 3, 8],
    }),
    exposure: param.float("Each step up doubles every level", { default: 0, range: [-3, 3] }),
    saturation: param.float("0 is grey, 1 as it is", { default: 1, range: [0, 2], presets: [0.8, 1, 1.3] }),
    tint: param.color("What the picture is multiplied by", {
      default: "#ffffff",
      presets: ["#ffffff", "#ffe6c8", "#d0e8ff"],
    }),
    vignette: param.float("Darkening towards the corners", { default: 0, range: [0, 2], presets: [0, 0.4, 0.8] }),
    flash: param.float("How far the picture has gone to the flash's colour", { default: 0, range: [0, 1] }),
    flash_color: param.color("Colour of the flash", { default: "#ffffff" }),
    fade: param.float("How far the picture has gone to black", { default: 0, range: [0, 1] }),
  },
  draw(frame, values) {
    const { bloom, exposure, saturation, tint } = values;
    const fade = clamp(values.fade, 0, 1);
    const flash = clamp(values.flash, 0, 1);
    if (fade === 1 || (frame.blank && flash === 0)) {
      frame.clear();
      return;
    }
    blur(frame, Math.min(values.blur, 2000) * frame.scale);
    const spread = clamp(values.chromatic / 540, -0.2, 0.2);
    if (spread !== 0) frame.run(kernel.shiftChannels, frame.snapshot(), spread);
    if (saturation !== 1) frame.run(kernel.setSaturation, clamp(saturation, -64, 64));
    const vignette = clamp(values.vignette, 0, 1000);
    const tinted = tint[0] !== 1 || tint[1] !== 1 || tint[2] !== 1;
    if (bloom <= 0 && exposure === 0 && !tinted && vignette === 0 && flash === 0 && fade === 0) return;
    const numbers = gainsAndOffsets(frame, exposure, tint, flash, values.flash_color, fade);
    if (bloom > 0) {
      numbers[Grade.bloom] = 0.85 * Math.min(bloom, 1000);
      const glow = gatherBloom(frame, values.bloom_threshold, values.bloom_radius);
      frame.run(kernel.gradeWithBloom, numbers, vignette, glow);
    } else if (!tinted && flash === 0 && exposure <= 0) {
      frame.run(kernel.dim, numbers[Grade.gain] ?? 1, vignette);
    } else {
      frame.run(kernel.grade, numbers, vignette);
    }
  },
});
