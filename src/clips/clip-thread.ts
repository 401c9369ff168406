// Clips are decoded on this thread, so that frames keep coming while the main thread draws.
import { type MessagePort, parentPort } from "node:worker_threads";
import type { ClipReader, FrameBytes } from "../module/clip.ts";
import { errorCode, InputError, messageOf } from "../support/errors.ts";
import { unreadableFile } from "../support/unreadable-file.ts";
import { type ClipFile, describeClip, readerOf } from "./clip-file.ts";
import type { ClipReply, ClipRequest, Question } from "./thread-messages.ts";

const port = parentPort as MessagePort;
const readers = new Map<number, Promise<ClipReader>>();

async function answer(question: Question): Promise<ClipFile | FrameBytes> {
  if (question.type === "describe") return describeClip(question.path);
  return (await (readers.get(question.reader) as Promise<ClipReader>)).read(question.index, question.spare);
}

async function reply(id: number, question: Question): Promise<void> {
  try {
    const value = await answer(question);
    port.postMessage({ id, value } satisfies ClipReply, value instanceof Uint8Array ? [value.buffer] : []);
  } catch (thrown) {
    const { path } = thrown as NodeJS.ErrnoException;
    const error = errorCode(thrown) && path ? unreadableFile(path, thrown) : thrown;
    const isBadInput = error instanceof InputError;
    port.postMessage({ id, error: { message: messageOf(error), isBadInput } } satisfies ClipReply);
  }
}

port.on("message", async (request: ClipRequest) => {
  if (request.type === "open") readers.set(request.reader, readerOf(request.file));
  else if (request.type !== "close") await reply(request.id, request);
  else {
    const reader = readers.get(request.reader);
    readers.delete(request.reader);
    (await reader)?.close();
  }
});
