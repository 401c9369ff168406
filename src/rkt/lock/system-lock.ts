import { closeSync, constants, ftruncateSync, openSync, readFileSync, writeSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { errorCode } from "../../support/errors.ts";

/** Either the lock, or what its holder says of itself, which is empty if it does not answer. */
export type LockAttempt = { readonly release: () => void } | { readonly holder: string };

const ANSWER_MILLISECONDS = 1500;
/** The open flag of macOS and the BSDs that takes `flock`'s lock. */
const O_EXLOCK = 0x20;

/**
 * Takes a lock that the operating system holds for this process, and frees however the process ends. None can go
 * stale, and none needs a file in the demo's folder. Where the system allows no such lock, the attempt succeeds.
 */
export async function trySystemLock(name: string, holder: string): Promise<LockAttempt> {
  if (process.platform === "win32") {
    const pipe = `\\\\.\\pipe\\${name}`;
    // Windows refuses a second listener on a pipe, but Wine does not.
    const other = await ask(pipe);
    return other === "" ? listenOn(pipe, holder) : { holder: other };
  }
  // An abstract socket has no file. Node's versions pad a short name differently, so this one fills the address.
  if (process.platform === "linux") return listenOn(`\0${name}`.padEnd(107, "-"), holder);
  return lockFile(join(tmpdir(), `${name}.lock`), holder);
}

async function listenOn(address: string, holder: string): Promise<LockAttempt> {
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .unref()
      .end(holder),
  ).unref();
  const code = await new Promise<string | undefined>((resolve) => {
    server.on("error", (error) => resolve(errorCode(error))).listen(address, () => resolve(undefined));
  });
  return code === "EADDRINUSE" ? { holder: await ask(address) } : { release: () => void server.close() };
}

function ask(address: string): Promise<string> {
  return new Promise((resolve) => {
    let answer = "";
    const socket = connect(address).setEncoding("utf8");
    const timer = setTimeout(() => socket.destroy(), ANSWER_MILLISECONDS);
    socket.on("data", (text) => {
      answer += text;
    });
    socket.on("error", () => {});
    socket.on("close", () => {
      clearTimeout(timer);
      resolve(answer);
    });
  });
}

function lockFile(path: string, holder: string): LockAttempt {
  try {
    const file = openSync(path, constants.O_RDWR | constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK, 0o600);
    ftruncateSync(file);
    writeSync(file, holder);
    return { release: () => closeSync(file) };
  } catch (error) {
    return errorCode(error) === "EAGAIN" ? { holder: readFileSync(path, "utf8") } : { release: () => {} };
  }
}
