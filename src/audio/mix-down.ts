const SIDE = Math.SQRT1_2;

/** How much of each speaker goes left and right, in the order of WAV's mask. The decoders give channels in that order. */
const SPEAKERS = {
  frontLeft: [1, 0],
  frontRight: [0, 1],
  frontCentre: [SIDE, SIDE],
  lowFrequencies: [0, 0],
  backLeft: [SIDE, 0],
  backRight: [0, SIDE],
  leftOfCentre: [1, 0],
  rightOfCentre: [0, 1],
  backCentre: [0.5, 0.5],
  sideLeft: [SIDE, 0],
  sideRight: [0, SIDE],
  topCentre: [0.5, 0.5],
  topFrontLeft: [SIDE, 0],
  topFrontCentre: [0.5, 0.5],
  topFrontRight: [0, SIDE],
  topBackLeft: [SIDE, 0],
  topBackCentre: [0.5, 0.5],
  topBackRight: [0, SIDE],
} as const;

/** The mask of a file that has none, by its number of channels: 3.0, quad, 5.0, 5.1, 6.1 and 7.1. */
const USUAL_SPEAKERS: Readonly<Record<number, number>> = { 3: 0x7, 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f };

/** Mixes more than two channels to stereo, scaled so that it cannot clip. `speakers` is WAV's mask. */
export function mixDown(channels: readonly Float32Array[], speakers: number | undefined): Float32Array[] {
  const mask = speakers || USUAL_SPEAKERS[channels.length] || 0;
  const named = Object.values(SPEAKERS).filter((_, bit) => (mask >> bit) & 1);
  // Channels for no named speaker go left and right in turn.
  const shares = channels.map((_, index) => named[index] ?? (index % 2 ? SPEAKERS.frontRight : SPEAKERS.frontLeft));
  const sides = [0, 1].map((side) => shares.map((share) => share[side] ?? 0));
  const loudest = Math.max(1, ...sides.map((weights) => weights.reduce((sum: number, weight) => sum + weight, 0)));
  return sides.map((weights) => {
    const mixed = new Float32Array(channels[0]?.length ?? 0);
    channels.forEach((plane, channel) => {
      const weight = (weights[channel] ?? 0) / loudest;
      for (let i = 0; i < mixed.length; i++) mixed[i] = (mixed[i] ?? 0) + (plane[i] ?? 0) * weight;
    });
    return mixed;
  });
}
