import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { errorCode } from "../support/errors.ts";
import type { Music } from "./music.ts";

const SAMPLE_RATE = 48000;
/** The sound that ffmpeg is asked for. */
export const FFMPEG_SOUND: readonly string[] = ["-vn", "-ac", "2", "-ar", String(SAMPLE_RATE)];

/** Undefined where ffmpeg is not installed. Throws ffmpeg's last words where it cannot decode the file. */
export async function decodeWithFfmpeg(path: string): Promise<Music | undefined> {
  // With "file:" no name can pass for an option or a protocol, and a playlist cannot reach the network.
  const source = `file:${resolve(path)}`;
  const input = ["-nostdin", "-v", "error", "-protocol_whitelist", "file", "-i", source];
  const output = [...FFMPEG_SOUND, "-f", "s16le", "-"];
  const child = spawn("ffmpeg", [...input, ...output], { stdio: ["ignore", "pipe", "pipe"] });
  const chunks: Buffer[] = [];
  let complaint = "";
  child.stdout.on("data", (chunk: Buffer) => chunks.push(chunk));
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    complaint = (complaint + text).slice(-4096);
  });
  try {
    await once(child, "close");
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
  const bytes = Buffer.concat(chunks);
  const frames = Math.floor(bytes.length / 4);
  if (child.exitCode !== 0 || frames === 0) {
    throw new Error(complaint.replaceAll(`${source}: `, "").trim().split("\n").at(-1) || "it holds no sound");
  }
  const samples = new Int16Array(bytes.buffer, bytes.byteOffset, frames * 2);
  return { sampleRate: SAMPLE_RATE, channels: 2, samples, duration: frames / SAMPLE_RATE };
}
