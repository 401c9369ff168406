import { fstatSync, write } from "node:fs";
import { open, readFile, rm } from "node:fs/promises";
import { isatty } from "node:tty";
import { promisify } from "node:util";
import type { Size } from "../../render/picture.ts";
import { errorCode, InputError } from "../../support/errors.ts";
import type { FrameRate } from "../frame-plan.ts";
import { type PendingFile, startFile, writeError, writeWholeFile } from "../pending-file.ts";
import { LABEL_ENDING, labelJson, type ShardLabel } from "../shard-label.ts";
import { KeptAside } from "../take-name.ts";
import { packYuv, yuvLength } from "../yuv.ts";
import { type FrameSink, ReaderGone } from "./frame-sink.ts";
import { PipeRelay } from "./pipe-relay.ts";
import { type Pack, packRgba, WriteBehind } from "./write-behind.ts";

/** An uncompressed file: a header, then frames of one length. */
export interface RawLayout {
  readonly header: Uint8Array;
  readonly frameLength: number;
  readonly pack: Pack;
}

export type RawFormat = "y4m" | "rgba";
const FRAME_MARK = Buffer.from("FRAME\n");

export function rawLayout(format: RawFormat, size: Size, fps: FrameRate): RawLayout {
  if (format === "rgba") return { header: new Uint8Array(), frameLength: size.width * size.height * 4, pack: packRgba };
  const shape = `W${size.width} H${size.height} F${fps.numerator}:${fps.denominator}`;
  return {
    header: Buffer.from(`YUV4MPEG2 ${shape} Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n`),
    frameLength: FRAME_MARK.length + yuvLength(size),
    pack(picture, frame) {
      frame.set(FRAME_MARK);
      packYuv(picture, frame.subarray(FRAME_MARK.length));
    },
  };
}

export async function openRawFile(out: string, layout: RawLayout, label: ShardLabel | undefined): Promise<FrameSink> {
  const file = await startFile(out);
  const handle = await open(file.path, "w").catch(async (error) => {
    await file.discard();
    throw writeError(out, error);
  });
  const send = (bytes: Uint8Array): Promise<void> => writeAll(handle.fd, bytes).catch((error) => fail(out, error));
  const frames = new WriteBehind(layout.frameLength, layout.pack, send);
  let header: Promise<void> | undefined;
  let length = layout.header.length;
  return {
    async write(picture) {
      header ??= send(layout.header);
      await header;
      await frames.write(picture);
      length += layout.frameLength;
    },
    async finish() {
      await frames.flush();
      await handle.close().catch((error) => fail(out, error));
      await commitWithLabel(file, length, label);
    },
    async close() {
      await frames.flush().catch(() => {});
      await handle.close();
      await file.discard();
    },
  };
}

/** Each label stays with the file that it describes, whichever name the new file ends up with. */
async function commitWithLabel(file: PendingFile, length: number, label: ShardLabel | undefined): Promise<void> {
  const labelPath = file.name + LABEL_ENDING;
  const olderLabel = await readFile(labelPath).catch(() => undefined);
  await rm(labelPath, { force: true }).catch(() => {});
  try {
    await file.commit(length);
  } catch (error) {
    if (olderLabel) await writeWholeFile(labelPath, olderLabel);
    if (label && error instanceof KeptAside) await writeWholeFile(error.path + LABEL_ENDING, labelJson(label));
    throw error;
  }
  if (label) await writeWholeFile(labelPath, labelJson(label));
}

export function openStdout({ frameLength, pack }: RawLayout, signal: AbortSignal): FrameSink {
  if (isatty(STDOUT)) {
    throw new InputError('"-" writes raw RGBA, which a terminal cannot show. Pipe it to a program or name a file.');
  }
  // Except on Windows, Node makes a piped stdout non-blocking, so the thread pool cannot wait for room in it.
  const kind = process.platform === "win32" ? undefined : fstatSync(STDOUT);
  const isPipe = kind?.isFIFO() || kind?.isSocket();
  const relay = isPipe ? new PipeRelay("stdout", signal) : undefined;
  const frames = new WriteBehind(frameLength, pack, async (bytes) => {
    if (!relay) return writeAll(STDOUT, bytes).catch((error) => fail("stdout", error));
    const end = await relay.send(bytes);
    if (end) fail("stdout", Object.assign(new Error(end.stderr || `${end.status}`), { code: end.status }));
  });
  return {
    write: (picture) => frames.write(picture),
    finish: () => frames.flush(),
    async close() {
      await relay?.kill();
    },
  };
}

const STDOUT = 1;
const writeSome = promisify(write);

/** One system call on the thread pool takes the whole frame, so it needs no turn of the event loop. */
async function writeAll(descriptor: number, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await writeSome(descriptor, bytes, at, bytes.length - at)).bytesWritten;
}

function fail(out: string, error: unknown): never {
  throw ["EPIPE", "EOF", "ECONNRESET"].includes(errorCode(error)) ? new ReaderGone() : writeError(out, error);
}
