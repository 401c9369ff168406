import type { ClipInfo } from "tapline";

const [FRAMES_A_SECOND, SECONDS] = [60, 4];

/** The clip that plays where no file is given. card.kernel.as.ts draws its frames. */
export const TEST_CARD: ClipInfo = {
  ...{ width: 960, height: 720, pixelAspect: 1, yuv: undefined, hasAlpha: true, isSequence: false, warnings: [] },
  times: Float64Array.from({ length: FRAMES_A_SECOND * SECONDS }, (_, index) => index / FRAMES_A_SECOND),
  duration: SECONDS,
};
