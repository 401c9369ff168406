import { defineModule, param } from "tapline";

const LONGEST_FLASH_SECONDS = 0.05;
const LARGEST_DUTY = 1 / 3;
/** Slower strobes cannot fall in step with a frame rate of 10 or more, so they keep strict time. */
const STRICT_BELOW_HZ = 8;

/**
 * A strictly periodic strobe is lit in every frame when the frame rate divides its own. So three flashes in seven
 * come late by their own length: frames up to six cycles apart meet both kinds, and cannot be lit by both.
 * Above 60 Hz frames can be farther apart, and the pattern is stretched to match.
 */
function isLit(cycles: number, hz: number): boolean {
  const duty = Math.min(hz * LONGEST_FLASH_SECONDS, LARGEST_DUTY);
  // The margin puts a frame that falls exactly on an edge after it, whatever the rounding.
  const position = Math.abs(cycles) + 1e-6;
  const pattern = 7 * Math.ceil(hz / 60);
  const late = hz >= STRICT_BELOW_HZ && Math.floor(position) % pattern >= pattern / 2;
  const elapsed = (position % 1) - (late ? duty : 0);
  return elapsed >= 0 && elapsed < duty;
}

export default defineModule({
  name: "strobe",
  description: "Flashes, at a rate or as its toggle is keyed",
  overlay: true,
  example: "strobe(hz=2, color=#ffe9c4)",
  solo: true,
  params: {
    period: param.float("Seconds from flash to flash, in place of hz; 0 leaves it to hz", { min: 0, tap: false }),
    hz: param.rate("Flashes a second", {
      default: 10,
      range: [0, 60],
      presets: [1, 2, 3],
      when: ({ period }) => !period,
    }),
    toggle: param.bool("Once set or keyed, it switches the light directly", { tap: true, auto: () => false }),
    color: param.color("Colour of the flash", { default: "#ffffff" }),
  },
  draw(frame, { period, hz, toggle, color }) {
    const flashing = period > 0 ? isLit(frame.time / period, 1 / period) : isLit(hz.phase, Math.abs(hz.rate));
    if (!(frame.isDriven("toggle") ? toggle : flashing)) return;
    if (frame.texture) frame.place(frame.texture, 0, 0);
    else frame.clear(color);
  },
});
