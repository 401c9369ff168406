import { mkdir } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../support/errors.ts";
import type { FrameRange } from "../frame-plan.ts";
import { startFile, writeError, writeWholeFile } from "../pending-file.ts";
import { encodePng } from "../png.ts";
import type { FrameSink } from "./frame-sink.ts";

/** `%05d`, `%4d` or `%d`; but the sign in `100%done.png` is only a percent sign. */
const FRAME_NUMBER = /%(\d{1,2})d|%d(?![a-z])/;
/** Node's thread pool has four threads. */
const MAX_ENCODERS = 4;

export async function openPngSink(out: string, range: FrameRange): Promise<FrameSink> {
  const isSequence = FRAME_NUMBER.test(basename(out));
  if (!isSequence && range.count > 1) {
    throw new InputError(
      `${out} can hold one frame, not ${range.count}. Choose one with --at, or number them, as in frames/%05d.png.`,
    );
  }
  const nameOf = (frame: number): string =>
    join(
      dirname(out),
      basename(out).replace(FRAME_NUMBER, (_, digits = "0") => String(frame).padStart(Number(digits), "0")),
    );
  if (isSequence)
    await mkdir(dirname(out), { recursive: true }).catch((error) => Promise.reject(writeError(out, error)));
  await (await startFile(nameOf(range.first))).discard();

  const encoders = Math.min(MAX_ENCODERS, availableParallelism());
  const jobs: Promise<void>[] = [];
  return {
    async write(picture, frame) {
      if (jobs.length >= encoders) await jobs.shift();
      const copy = { width: picture.width, height: picture.height, pixels: new Uint8Array(picture.pixels) };
      const job = encodePng(copy).then((png) => writeWholeFile(nameOf(frame), png));
      // A failure is thrown when the job's turn comes.
      job.catch(() => {});
      jobs.push(job);
      await setImmediate();
    },
    async finish() {
      await Promise.all(jobs);
    },
    async close() {
      await Promise.allSettled(jobs);
    },
  };
}
