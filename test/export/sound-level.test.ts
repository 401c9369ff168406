import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeMusic } from "../../src/audio/decode-music.ts";
import { describeWith, program } from "../support/requirements.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { render } from "./fixtures.ts";

const ffmpeg = (...args: string[]) => execFileSync("ffmpeg", ["-v", "error", ...args]);
const HEIGHT = 0.7;
const APART = 0.05;
const SIDE = Math.SQRT1_2;

/** Each channel has a short, low tone at a time of its own. */
function encode(name: string, layout: string, count: number) {
  const tone = (time: number) => `${HEIGHT}*exp(-pow((t-${time})*150,2))*cos(2*PI*500*(t-${time}))`;
  const channels = Array.from({ length: count }, (_, channel) => tone((channel + 1) * APART));
  const path = join(temporaryFolder(), name);
  // At lower bitrates LAME turns the music down.
  const quality = name.endsWith(".mp3") ? ["-b:a", "320k"] : [];
  ffmpeg("-f", "lavfi", "-i", `aevalsrc='${channels.join("|")}':c=${layout}:s=44100:d=0.5`, ...quality, path);
  return path;
}

/** Checks each tone of one side for its height, and for its time to within 0.6 ms. */
function expectTones(sampleAt: (frame: number) => number, rate: number, shares: number[], start = 0) {
  const total = shares.reduce((sum, share) => sum + share);
  for (const [channel, share] of shares.entries()) {
    const time = (channel + 1) * APART;
    let [energy, moment] = [0, 0];
    for (
      let frame = Math.round((time - start - APART / 2) * rate);
      frame < (time - start + APART / 2) * rate;
      frame++
    ) {
      energy += sampleAt(frame) ** 2;
      moment += sampleAt(frame) ** 2 * (start + frame / rate);
    }
    const height = Math.sqrt((energy / rate) * 300 * Math.sqrt(2 / Math.PI));
    expect(Math.abs(height - (HEIGHT * share) / total), `channel ${channel}`).toBeLessThan(0.025);
    if (share > 0) expect(Math.abs(moment / energy - time), `channel ${channel}`).toBeLessThan(0.0006);
  }
}

/** The time by which the first decoded sound follows the first picture. */
function soundStart(path: string) {
  const query = ["-v", "error", "-show_entries", "frame=media_type,pts_time", "-of", "json", path];
  const { frames } = JSON.parse(execFileSync("ffprobe", query).toString());
  const first = (type: string) => +frames.find((frame: { media_type: string }) => frame.media_type === type).pts_time;
  return first("audio") - first("video");
}

describeWith([program("ffmpeg"), program("ffprobe")], "live play and a render have the file's level and timing", () => {
  const SURROUND = [1, 0, SIDE, 0, SIDE, 0];
  test.each<[string, string, string, number[]]>([
    ["mono", "a.wav", "mp4", [1]],
    ["mono", "a.m4a", "webm", [1]],
    ["mono", "a.opus", "mkv", [1]],
    ["stereo", "a.mp3", "webm", [1, 0]],
    ["stereo", "a.webm", "mp4", [1, 0]],
    ["2.1", "a.wav", "mkv", [1, 0, 0]],
    ["3.0", "a.ogg", "mkv", [1, 0, SIDE]],
    ["4.0", "a.flac", "mkv", [1, 0, SIDE, 0.5]],
    ["5.1", "a.wav", "mp4", SURROUND],
    ["5.1", "a.ogg", "webm", SURROUND],
    ["5.1", "a.m4a", "mp4", SURROUND],
    ["7.1", "a.opus", "mkv", [...SURROUND, SIDE, 0]],
  ])("%s in %s, to .%s", async (layout, name, ending, leftShares) => {
    const path = encode(name, layout, leftShares.length);
    const { samples, channels, sampleRate } = await decodeMusic(path);
    expectTones((frame) => (samples[frame * channels] ?? 0) / 32768, sampleRate, leftShares);

    const out = join(temporaryFolder(), `out.${ending}`);
    await render(out, { fps: "10", to: 0.5, music: { path, offset: 0 } });
    const rendered = ffmpeg("-i", out, "-vn", "-f", "f32le", "-");
    expectTones((frame) => rendered.readFloatLE(frame * 8), 48000, leftShares, soundStart(out));
  });
});
