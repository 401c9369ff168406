import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { decodeMusic } from "../../src/audio/decode-music.ts";
import type { Music } from "../../src/audio/music.ts";
import { InputError } from "../../src/support/errors.ts";
import { describeWith, program } from "../support/requirements.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const CLICK = "0.8*exp(-pow((t-1.5)*4000,2))";

function encode(name: string, channels: string, rate: number, ...options: string[]) {
  const path = join(temporaryFolder(), name);
  execFileSync("ffmpeg", [
    "-v",
    "error",
    "-f",
    "lavfi",
    "-i",
    `aevalsrc='${channels}':s=${rate}:d=2`,
    ...options,
    path,
  ]);
  return path;
}

function peak(music: Music, channel: number) {
  let best = channel;
  for (let at = channel; at < music.samples.length; at += music.channels) {
    if (music.samples[at]! > music.samples[best]!) best = at;
  }
  return { seconds: Math.floor(best / music.channels) / music.sampleRate, height: music.samples[best]! / 32768 };
}

const hideFfmpeg = () => vi.stubEnv("PATH", temporaryFolder());
afterEach(() => vi.unstubAllEnvs());

describeWith([program("ffmpeg")], "decoding music", () => {
  it.each([
    ["a.wav", 44100, []],
    ["a.wav", 96000, ["-c:a", "pcm_s24le"]],
    ["a.wav", 8000, ["-c:a", "pcm_u8"]],
    ["a.wav", 48000, ["-c:a", "pcm_f32le"]],
    ["a.mp3", 44100, []],
    ["a.mp3", 22050, ["-q:a", "2"]],
    ["a.ogg", 44100, ["-c:a", "libvorbis"]],
    ["a.opus", 48000, []],
    ["a.opus", 16000, []],
    ["a.flac", 88200, []],
    ["wrong.mp3", 44100, ["-f", "flac"]],
  ])("keeps a click in its place and channel, with no ffmpeg: %s at %i Hz %j", async (name, rate, options) => {
    const path = encode(name, `0|${CLICK}`, rate, ...options);
    hideFfmpeg();
    const music = await decodeMusic(path);
    expect(music.channels).toBe(2);
    expect(peak(music, 1).seconds).toBeCloseTo(1.5, 3);
    expect(peak(music, 1).height).toBeGreaterThan(0.5);
    expect(peak(music, 0).height).toBeLessThan(0.2);
    expect(music.duration).toBeCloseTo(2, 1);
  });

  it.each(["a.wav", "a.mp3", "a.ogg", "a.opus", "a.flac"])("reads mono: %s", async (name) => {
    const path = encode(name, CLICK, 48000);
    hideFfmpeg();
    expect(peak(await decodeMusic(path), 0).seconds).toBeCloseTo(1.5, 3);
  });

  it.each(["a.wav", "a.ogg", "a.opus", "a.flac"])("mixes 5.1 down with each side in its place: %s", async (name) => {
    const early = CLICK.replace("1.5", "0.5");
    const path = encode(name, `0|${CLICK}|${early}|0|0|0`, 48000);
    hideFfmpeg();
    const music = await decodeMusic(path);
    expect(music.channels).toBe(2);
    expect(peak(music, 0).seconds).toBeCloseTo(0.5, 3);
    expect(peak(music, 1).seconds).toBeCloseTo(1.5, 3);
  });

  it.each([
    [`-it's "é" $HOME: a.m4a`, []],
    ["adpcm.wav", ["-c:a", "adpcm_ms"]],
    ["a.aiff", []],
  ])("reads other formats: %s", async (name, options) => {
    expect(peak(await decodeMusic(encode(name, CLICK, 44100, ...options)), 0).seconds).toBeCloseTo(1.5, 2);
  });

  it("plays a tracker module", async () => {
    // A ProTracker module with one looped square wave and one note.
    const module = Buffer.alloc(1084 + 1024 + 32);
    module.set([0, 16, 0, 64, 0, 0, 0, 16], 42);
    module[950] = 1;
    module.write("M.K.", 1080);
    module.set([0x01, 0xac, 0x10, 0], 1084);
    module.fill(100, 2108, 2124).fill(156, 2124);
    const path = join(temporaryFolder(), "tune.mod");
    writeFileSync(path, module);
    const music = await decodeMusic(path);
    expect(music.duration).toBeCloseTo(7.7, 0);
    expect(peak(music, 0).height).toBeGreaterThan(0.05);
  });

  it.each(["a.wav", "a.mp3", "a.ogg", "a.opus", "a.flac"])("refuses a corrupt file by name: %s", async (name) => {
    const path = encode(name, CLICK, 48000);
    writeFileSync(path, readFileSync(path).fill(0x55, 36));
    const error = await decodeMusic(path).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`${path}: cannot decode the music`);
  });
});

describe("music that cannot be read", () => {
  it("says what is wrong and what to do", async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "empty.ogg"), "");
    writeFileSync(join(folder, "tune.xm"), "Extended Module: ");
    hideFfmpeg();
    await expect(decodeMusic(join(folder, "gone.ogg"))).rejects.toThrow("gone.ogg: there is no such music file");
    await expect(decodeMusic(join(folder, "empty.ogg"))).rejects.toThrow("is empty");
    await expect(decodeMusic(join(folder, "tune.xm"))).rejects.toThrow("install ffmpeg");
    await expect(decodeMusic(folder)).rejects.toThrow(InputError);
  });
});
