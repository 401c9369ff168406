import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { type ExportRequest, exportFrames } from "../../src/export/export-frames.ts";
import { parseFrameRate, planFrames, type Shard } from "../../src/export/frame-plan.ts";
import type { Picture, Size } from "../../src/render/picture.ts";

export type Colour = readonly [number, number, number];
export const SIZE = { width: 32, height: 16 };
export const never = new AbortController().signal;

/** Like the engine, it draws every frame into one shared buffer. */
export function painter(colourAt: (seconds: number, x: number, y: number) => Colour, size: Size = SIZE) {
  const pixels = new Uint8Array(new SharedArrayBuffer(size.width * size.height * 4)).fill(255);
  return async (seconds: number): Promise<Picture> => {
    for (let y = 0; y < size.height; y++) {
      for (let x = 0; x < size.width; x++) pixels.set(colourAt(seconds, x, y), (y * size.width + x) * 4);
    }
    return { ...size, pixels };
  };
}

export const gradient = (seconds: number, x: number, y: number): Colour => [Math.round(seconds * 60) % 256, x, y];

export interface Options extends Partial<ExportRequest> {
  fps?: string;
  from?: number;
  to?: number;
  at?: number;
  shard?: Shard;
}

export function render(out: string, { fps = "60", from = 0, to = 0.2, at, shard, ...rest }: Options = {}) {
  return exportFrames({
    out,
    size: SIZE,
    plan: planFrames({ fps: parseFrameRate(fps), from, to, at, shard }),
    draw: painter(gradient, rest.size),
    fingerprint: "demo",
    report: () => {},
    progress: false,
    signal: never,
    ...rest,
  });
}

export async function renderShards(folder: string, ending: string, count: number, options: Options = {}) {
  const parts = Array.from({ length: count }, (_, i) => join(folder, `part${i + 1}.${ending}`));
  await Promise.all(parts.map((part, i) => render(part, { ...options, shard: { index: i + 1, count } })));
  return parts;
}

export function ffmpeg(...args: string[]): Buffer {
  return execFileSync("ffmpeg", ["-v", "error", "-nostdin", ...args], { maxBuffer: 1 << 28 });
}

export function probe(path: string, ...args: string[]) {
  return JSON.parse(execFileSync("ffprobe", ["-v", "error", "-of", "json", ...args, `file:${path}`]).toString());
}

/** Silence with one short click. */
export function writeClick(path: string, at: number, length: number, rate = 44100): string {
  ffmpeg("-f", "lavfi", "-i", `aevalsrc='0.9*between(t,${at},${at + 0.002})':s=${rate}:d=${length}`, `file:${path}`);
  return path;
}

/** Each frame's time and first grey level, and the sound's first click, as a player would present them. */
export function playBack(path: string) {
  const { frames } = probe(path, "-show_entries", "frame=media_type,best_effort_timestamp_time");
  const timesOf = (type: string): number[] =>
    frames
      .filter((frame: { media_type: string }) => frame.media_type === type)
      .map((frame: { best_effort_timestamp_time: string }) => Number(frame.best_effort_timestamp_time));
  const [times, soundStart] = [timesOf("video"), timesOf("audio")[0]];
  const greys = [
    ...ffmpeg("-i", `file:${path}`, "-vsync", "passthrough", "-vf", "format=gray,crop=1:1", "-f", "rawvideo", "-"),
  ];
  if (soundStart === undefined) return { times, greys, click: undefined, soundLength: 0 };
  const bytes = ffmpeg("-i", `file:${path}`, "-ac", "1", "-ar", "48000", "-f", "s16le", "-");
  const samples = new Int16Array(new Uint8Array(bytes).buffer);
  const click = soundStart + samples.findIndex((sample) => Math.abs(sample) > 8000) / 48000;
  return { times, greys, click, soundLength: samples.length / 48000 };
}
