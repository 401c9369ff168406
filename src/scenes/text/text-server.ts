import { createServer, type Socket } from "node:net";
import { hostFor, listen } from "../../web/listen.ts";
import { isLoopback, isSameToken } from "../../web/request-guard.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { Terminal } from "./terminal.ts";
import { runTextSession } from "./text-session.ts";

export interface TextServer {
  readonly host: string;
  readonly port: number;
  close(): Promise<void>;
}

/** Serves the text client. Off loopback, a client's first line must be the token. */
export async function startTextServer(
  host: ScenesHost,
  { address, port, token }: { readonly address: string; readonly port: number; readonly token: string },
): Promise<TextServer> {
  const sockets = new Set<Socket>();
  // Half open, so that `echo list | nc -N` gets its answer.
  const server = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true });
  const bound = await listen(server, address, port, "listen_port");
  const converse = async (terminal: Terminal): Promise<void> => {
    if (isLoopback(bound.address) || isSameToken((await terminal.ask("Token: ")).trim(), token)) {
      await runTextSession(host, terminal);
    } else {
      await terminal.say(["That is not the token. tapline printed it when it started."]);
    }
  };
  server.on("error", (error) => host.report(`Text server: ${error.message}`));
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.on("error", () => socket.destroy()).on("close", () => sockets.delete(socket));
    const hangUp = (): void => socket.destroySoon();
    converse(new Terminal(socket)).then(hangUp, hangUp);
  });
  return {
    host: hostFor(bound.address).replace(/[[\]]/g, ""),
    port: bound.port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}
