import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { decodeMusic } from "../../src/audio/decode-music.ts";
import { describeWith, program } from "../support/requirements.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const SWEEP = "0.9*sin(2*PI*(200+900*t)*t)";

function encode(options: string, channels = `${SWEEP}|-0.5*${SWEEP}`) {
  const path = join(temporaryFolder(), "encoded");
  execFileSync("ffmpeg", [
    "-v",
    "error",
    "-f",
    "lavfi",
    "-i",
    `aevalsrc=${channels}:d=1.5`,
    ...options.split(" "),
    path,
  ]);
  return readFileSync(path);
}

async function decodeAlone(...pieces: Uint8Array[]) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "music"), Buffer.concat(pieces));
  vi.stubEnv("PATH", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return (await decodeMusic(join(folder, "music")).finally(() => vi.unstubAllEnvs())).samples;
}

const bytesOf = (samples: Int16Array) => Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
const latin = (text: string) => Buffer.from(text, "latin1");

function chunk(name: string, content: Buffer, padded = true) {
  const head = latin(`${name}....`);
  head.writeUInt32LE(content.length, 4);
  return Buffer.concat([head, content, Buffer.alloc(padded ? content.length % 2 : 0)]);
}

/** Full of what looks like the start of an MP3 frame, as cover art can be. */
function id3(length: number, hasFooter = false) {
  const rest = Buffer.from([4, 0, hasFooter ? 0x10 : 0, ...[21, 14, 7, 0].map((shift) => (length >> shift) & 127)]);
  const footer = hasFooter ? [latin("3DI"), rest] : [];
  return Buffer.concat([latin("ID3"), rest, Buffer.alloc(length, "\xff\xfb\x90", "latin1"), ...footer]);
}

function apeTag() {
  const footer = Buffer.concat([latin("APETAGEX"), Buffer.alloc(24)]);
  footer.writeUInt32LE(5000 + 32, 12);
  return Buffer.concat([Buffer.alloc(5000, "\xff\xf8", "latin1"), footer]);
}

describeWith([program("ffmpeg")], "music as real tools write it, with no ffmpeg", () => {
  test.each([
    "-f wav",
    "-f wav -rf64 always",
    "-f wav -write_bext 1 -metadata coding_history=A=PCM,F=44100,W=16",
    "-f wav -seekable 0 -write_peak on",
    "-f flac",
    "-f ogg -c:a flac",
  ])("%s keeps every sample", async (options) => {
    const samples = await decodeAlone(encode(`-sample_fmt s16 ${options}`));
    expect(bytesOf(samples).equals(encode("-f s16le"))).toBe(true);
  });

  test("a WAV's chunks may be odd, unpadded, large and in any order", async () => {
    const [fmt, raw] = [encode("-f wav").subarray(12, 36), encode("-f s16le")];
    const [riff, data, odd] = [latin("RIFF\0\0\0\0WAVE"), chunk("data", raw), Buffer.alloc(100_001, 1)];
    for (const chunks of [
      [chunk("JUNK", odd), fmt, chunk("bext", odd), data, chunk("LIST", odd)],
      [fmt, chunk("bext", odd, false), data],
      [data, fmt],
      [fmt, latin("data\0\0\0\0"), raw],
    ]) {
      expect(bytesOf(await decodeAlone(riff, ...chunks)).equals(raw)).toBe(true);
    }
  });

  test.each(["-f wav", "-f mp3", "-f flac", "-f ogg -c:a libvorbis", "-f opus"])(
    "tags and padding around %s change no sample",
    async (options) => {
      const plain = encode(options);
      const front = [id3(200_000), id3(100, true), Buffer.alloc(70_000)];
      const tagged = await decodeAlone(...front, plain, apeTag(), latin("TAG".padEnd(128)));
      expect(bytesOf(tagged).equals(bytesOf(await decodeAlone(plain)))).toBe(true);
    },
  );

  test("an MP3 loses its delay behind rubbish, and inside a WAV", async () => {
    const mp3 = encode("-f mp3 -id3v2_version 0");
    const plain = await decodeAlone(mp3);
    expect(plain.length).toBe(1.5 * 44100 * 2);
    expect(bytesOf(await decodeAlone(latin("rest of a frame \xff\xfb\x90\0"), mp3)).equals(bytesOf(plain))).toBe(true);
    const wrapped = [latin("RIFF\0\0\0\0WAVE"), chunk("fmt ", latin("\x55".padEnd(30, "\0"))), chunk("data", mp3)];
    expect(bytesOf(await decodeAlone(...wrapped)).equals(bytesOf(plain))).toBe(true);
  });

  test.each(["-f ogg -c:a libvorbis", "-f opus"])("a chain of %s plays whole", async (options) => {
    const [first, second] = [encode(options), encode(options, "0|0.1*sin(900*t)")];
    const apart = Buffer.concat([bytesOf(await decodeAlone(first)), bytesOf(await decodeAlone(second))]);
    expect([44100, 48000]).toContain(apart.length / 4 / 3);
    expect(bytesOf(await decodeAlone(first, second)).equals(apart)).toBe(true);
  });

  test("Vorbis drops what its first page says lies before the start", async () => {
    const ogg = encode("-f ogg -c:a libvorbis");
    const plain = await decodeAlone(ogg);
    for (let at = ogg.indexOf("OggS"); at >= 0; at = ogg.indexOf("OggS", at + 1)) {
      const position = ogg.readBigInt64LE(at + 6);
      if (position > 0) ogg.writeBigInt64LE(position - 100n, at + 6);
    }
    const cut = await decodeAlone(ogg);
    expect(bytesOf(cut).equals(bytesOf(plain.subarray(200)))).toBe(true);
  });

  test("a FLAC file that is cut short is refused", async () => {
    await expect(decodeAlone(encode("-f flac").subarray(0, 20_000))).rejects.toThrow("cut short");
  });
});
