import { connect, type LookupFunction } from "node:net";
import type { WebSocket } from "ws";
import { DEMO_GREETING } from "./wire.ts";

export interface Transport {
  /** Sends one command in one write. */
  send(bytes: Uint8Array): void;
  close(): void;
}

export interface TransportEvents {
  onOpen(): void;
  onData(bytes: Uint8Array): void;
  /** May be called more than once, and never before the function that opened the transport returns. */
  onClose(error?: NodeJS.ErrnoException): void;
}

const TCP_PORT = 1338;
const WEBSOCKET_PORT = 1339;
const MAX_MESSAGE_BYTES = 2 * 1024 * 1024;

function isWebSocket(host: string): boolean {
  return /^wss?:\/\//i.test(host);
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, "$1");
}

/** Where a client connects, as `host:port` or a WebSocket URL. A URL's own port wins; 1338 stands for Qt's 1339 there. */
export function editorAddress(host = "localhost", port = TCP_PORT): string {
  if (!isWebSocket(host)) return host.includes(":") ? `[${withoutBrackets(host)}]:${port}` : `${host}:${port}`;
  return host.replace(/^(wss?:\/\/[^/]*?)(:\d+)?(?=\/|$)/i, (whole, start: string, given?: string) =>
    given ? whole : `${start}:${port === TCP_PORT ? WEBSOCKET_PORT : port}`,
  );
}

/** Some systems resolve localhost to ::1 alone, and RocketEditor listens only on IPv4. */
const loopback: LookupFunction = (_host, _options, done) => {
  process.nextTick(done, null, [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ]);
};

function socketOptions(host: string): { autoSelectFamily: true; lookup?: LookupFunction } {
  return host.toLowerCase() === "localhost" ? { autoSelectFamily: true, lookup: loopback } : { autoSelectFamily: true };
}

/** Connects and sends the demo's greeting. Never throws: every failure arrives through `onClose`. */
export function openTransport(events: TransportEvents, host = "localhost", port = TCP_PORT): Transport {
  if (isWebSocket(host)) return openWebSocket(events, editorAddress(host, port));
  try {
    return openTcp(events, withoutBrackets(host), port);
  } catch (error) {
    process.nextTick(events.onClose, error);
    return { send: () => {}, close: () => {} };
  }
}

function openTcp(events: TransportEvents, host: string, port: number): Transport {
  const socket = connect({ host, port, ...socketOptions(host) });
  socket.on("connect", () => {
    socket.setNoDelay(true);
    // Frees the demo from an editor whose machine went away without closing the connection.
    socket.setKeepAlive(true, 5000);
    socket.write(DEMO_GREETING);
    events.onOpen();
  });
  socket.on("data", events.onData);
  socket.on("error", events.onClose);
  socket.on("close", () => events.onClose());
  return { send: (bytes) => socket.write(bytes), close: () => socket.destroy() };
}

function openWebSocket(events: TransportEvents, url: string): Transport {
  let socket: WebSocket | undefined;
  let closed = false;
  import("ws")
    .then(({ WebSocket }) => {
      if (closed) return;
      socket = new WebSocket(url, {
        perMessageDeflate: false,
        maxPayload: MAX_MESSAGE_BYTES,
        ...socketOptions(new URL(url).hostname),
        finishRequest: (request) => request.on("finish", events.onOpen).end(),
      });
      socket.on("open", () => socket?.send(DEMO_GREETING));
      socket.on("message", (data) => events.onData(data as Buffer));
      socket.on("error", events.onClose);
      socket.on("close", () => events.onClose());
    })
    .catch(events.onClose);
  return {
    send: (bytes) => socket?.send(bytes),
    close: () => {
      closed = true;
      socket?.terminate();
    },
  };
}
