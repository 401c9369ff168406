import { clamp } from "../../support/math.ts";
import { printTime } from "../../support/print-time.ts";

/** Short enough for a column, and exact for what people type. */
export function formatNumber(value: number): string {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toFixed(Math.abs(value) >= 10 ? 2 : 3)));
}

/** Rounded down, as a running clock is. */
export function formatTime(seconds: number, decimals = 2): string {
  const scale = 10 ** decimals;
  return printTime(Math.floor(seconds * scale + 1e-6) / scale, decimals);
}

/** Each slot's own colour, the same in the list and on the timeline. */
export function sceneColor(slot: number, lightness = 68, alpha = 1): string {
  return `hsl(${(215 + slot * 67) % 360} 52% ${lightness}% / ${alpha})`;
}

/** A module's path from its scene on. */
export function shortPath(path: string): string {
  return path.replace(/^.*?\/scenes\//, "");
}

/** Red, green and blue from 0 to 1, as a colour picker takes them. */
export function hexOfChannels(channels: readonly number[]): string {
  const levels = channels.slice(0, 3).map((channel) => Math.round(clamp(channel, 0, 1) * 255));
  return `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}

export function channelsOfHex(hex: string): number[] {
  return [1, 3, 5].map((at) => Number((Number.parseInt(hex.slice(at, at + 2), 16) / 255).toFixed(4)));
}
