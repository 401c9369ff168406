import { once } from "node:events";
import { connect, createServer, type OnReadOpts, type Socket } from "node:net";
import { join } from "node:path";
import { scratchFolder, type Temporary } from "../../support/temporary.ts";

/** What a child process writes to `theirs` is read by `ours` straight into memory of the reader's choice. */
export interface DirectPipe {
  readonly ours: Socket;
  readonly theirs: Socket;
}

/**
 * A child's own pipe arrives as a new buffer for every 64 KiB, and each must be copied again.
 * Gives undefined where there are no Unix sockets, or no temporary folder to meet in.
 */
export async function openDirectPipe(onread: OnReadOpts): Promise<DirectPipe | undefined> {
  if (process.platform === "win32") return undefined;
  const server = createServer({ pauseOnConnect: true });
  let folder: Temporary | undefined;
  try {
    folder = scratchFolder();
    const path = join(folder.path, "p");
    // Some systems would cut a longer name short, and so put the socket outside the folder.
    if (Buffer.byteLength(path) > 100) return undefined;
    await once(server.listen(path), "listening");
    const ours = connect({ path, onread });
    const [[theirs]] = await Promise.all([once(server, "connection"), once(ours, "connect")]);
    return { ours, theirs };
  } catch {
    return undefined;
  } finally {
    server.close();
    folder?.remove();
  }
}
