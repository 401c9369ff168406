import { mixSeed, shuffled } from "tapline";

/** The channel in a slot. Each cycle of `count` slots shows every channel once, and none comes twice running. */
export function channelIn(slot: number, count: number, seed: number): number {
  const channels = Array.from({ length: count }, (_, index) => index);
  // Two channels can only take turns.
  const orderOf = (cycle: number): number[] => shuffled(channels, mixSeed(seed, count > 2 ? cycle : 0));
  const cycle = Math.floor(slot / count);
  const order = orderOf(cycle);
  const place = slot - cycle * count;
  const swapped = count > 2 && place < 2 && order[0] === orderOf(cycle - 1).at(-1);
  return order[swapped ? 1 - place : place] ?? 0;
}
