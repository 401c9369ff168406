import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import { type WebSocket, WebSocketServer } from "ws";
import { messageOf, type Report } from "../support/errors.ts";
import { hostFor, listen } from "./listen.ts";
import { createToken, isLoopback, RequestGuard } from "./request-guard.ts";
import { answer, MESSAGE_LIMIT, type Routes, textResponse, type WebResponse } from "./routes.ts";

export interface WebServerOptions {
  /** 127.0.0.1 unless given. */
  readonly address?: string | undefined;
  /** 0 picks a free one. */
  readonly port: number;
  /** The setting to name when the port cannot be had. */
  readonly portSetting?: string;
  /** The token to require off loopback, in place of a fresh one. */
  readonly token?: string | undefined;
  readonly routes: Routes;
  /** Gets each admitted socket. Its errors are handled: they close it. */
  onSocket(socket: WebSocket, path: string): void;
  readonly report: Report;
}

export interface WebServer {
  /** The address to open, with the token if one is needed. */
  readonly url: string;
  readonly port: number;
  readonly token: string | undefined;
  /** Ends every connection, whether or not its client is listening. */
  close(): Promise<void>;
}

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy":
    "default-src 'self'; img-src 'self' blob: data:; style-src 'self' 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/**
 * Serves routes and WebSockets. It refuses a foreign Host or Origin, and off loopback it requires a token, which it
 * reports. Its pages can load nothing from elsewhere and run no inline script.
 */
export async function startWebServer(options: WebServerOptions): Promise<WebServer> {
  const { address = "127.0.0.1", routes, report } = options;
  const server = createServer();
  const bound = await listen(server, address, options.port, options.portSetting ?? "port");
  const token = isLoopback(bound.address) ? undefined : (options.token ?? createToken());
  const guard = new RequestGuard(address, bound.port, token);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MESSAGE_LIMIT });

  server.on("error", (error) => report(`Web server: ${error.message}`));
  server.on("request", async (request, response) => {
    const url = urlOf(request);
    const refusal = guard.refusal(request, url);
    if (refusal) return send(response, refusal);
    try {
      send(response, await answer(routes, request, url), guard.headers);
    } catch (error) {
      report(`Could not serve ${url.pathname}: ${messageOf(error)}`);
      send(response, textResponse(500, messageOf(error)));
    }
  });
  server.on("upgrade", (request, connection, head) => {
    connection.on("error", () => connection.destroy());
    const url = urlOf(request);
    const status = guard.refusal(request, url)?.status;
    if (status !== undefined) {
      connection.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () =>
        connection.destroy(),
      );
      return;
    }
    sockets.handleUpgrade(request, connection, head, (socket) => {
      // ws has begun to close the socket, with a code that says why.
      socket.on("error", () => {});
      options.onSocket(socket, url.pathname);
    });
  });

  if (token !== undefined) report(`Port ${bound.port} is open to the network, so it needs this token: ${token}`);
  return {
    url: `http://${hostFor(bound.address)}:${bound.port}/${token === undefined ? "" : `?token=${token}`}`,
    port: bound.port,
    token,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
        for (const socket of sockets.clients) socket.terminate();
      }),
  };
}

function urlOf(request: IncomingMessage): URL {
  // Joined as text, so that no target, however odd, fails to parse or replaces the host.
  return new URL(`http://tapline/${(request.url ?? "").replace(/^\//, "")}`);
}

function send(response: ServerResponse, { status = 200, type, body, headers }: WebResponse, guarding = {}): void {
  response.writeHead(status, {
    ...HEADERS,
    ...headers,
    ...guarding,
    "Content-Type": type,
    "Content-Length": Buffer.byteLength(body),
  });
  response.end(body);
}
