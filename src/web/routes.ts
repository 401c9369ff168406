import type { IncomingMessage } from "node:http";

/** The most that a client may send in one WebSocket message or one request. */
export const MESSAGE_LIMIT = 2 * 1024 * 1024;
export const MESSAGE_TOO_LONG = `A message may be at most ${MESSAGE_LIMIT / 2 ** 20} MiB.`;

export interface WebResponse {
  readonly type: string;
  readonly body: string | Uint8Array;
  /** 200 unless given. */
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface WebRequest {
  readonly method: string;
  readonly url: URL;
  readonly body: Buffer;
}

/** Takes a POST of any length, and reads it itself. */
export interface Receiver {
  receive(body: IncomingMessage, url: URL): Promise<WebResponse>;
}

/** A fixed response, or a handler. A handler that gives undefined has found nothing. */
export type Route =
  WebResponse | Receiver | ((request: WebRequest) => WebResponse | undefined | Promise<WebResponse | undefined>);

/** By exact path. */
export type Routes = Readonly<Record<string, Route>>;

export function textResponse(status: number, text: string): WebResponse {
  return { status, type: "text/plain; charset=utf-8", body: `${text}\n` };
}

export async function answer(routes: Routes, request: IncomingMessage, url: URL): Promise<WebResponse> {
  const route = routes[url.pathname];
  const method = request.method ?? "GET";
  const notFound = textResponse(404, "There is nothing here.");
  if (route === undefined) return notFound;
  if ("receive" in route)
    return method === "POST" ? route.receive(request, url) : textResponse(405, "POST a file here.");
  if (typeof route !== "function") {
    return method === "GET" || method === "HEAD" ? route : textResponse(405, "This can only be read.");
  }
  const body = await readBody(request);
  if (body === undefined) return textResponse(413, MESSAGE_TOO_LONG);
  return (await route({ method, url, body })) ?? notFound;
}

/** Undefined as soon as the limit is passed; the rest is read and dropped, so that the client sees the refusal. */
function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on("data", (chunk: Buffer) => {
      length += chunk.length;
      if (length > MESSAGE_LIMIT) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", () => resolve(undefined));
  });
}
