import { readFile } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { InputError } from "../../support/errors.ts";
import { packagePath } from "../../support/package-path.ts";
import { pageRoutes } from "../../web/page-routes.ts";
import { type Route, textResponse, type WebRequest, type WebResponse } from "../../web/routes.ts";
import { startWebServer, type WebServer } from "../../web/web-server.ts";
import { failureOf, runCommand } from "../commands.ts";
import { parseMessage, parseRequest } from "../parse-request.ts";
import type { Reply, Result } from "../protocol.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { Hub } from "./hub.ts";
import { previewOf } from "./preview.ts";
import { receiveFile } from "./receive-file.ts";

const STATUSES = { input: 400, conflict: 409, question: 409, failure: 500 };

/** Serves the page, its sockets, the thumbnails and `/api`. Until a socket opens, it costs the demo nothing. */
export function startWebClient(
  host: ScenesHost,
  where: { readonly address: string; readonly port: number; readonly token: string },
): Promise<WebServer> {
  const hub = new Hub(host);
  const addViewer = previewOf(host);
  const thumbnail: Route = ({ url }) => {
    const body = hub.thumbnails.jpegOf(Number(url.searchParams.get("slot")));
    return body && { type: "image/jpeg", body };
  };
  const api: Route = async ({ method, body }) => {
    if (method !== "POST") return textResponse(405, "POST a JSON request here.");
    return responseOf(answer(host, body.toString()));
  };
  const receive = async (body: IncomingMessage, url: URL): Promise<Result> => {
    const received = await receiveFile(host.session.demo.folder, url.searchParams.get("name") ?? "", body);
    const isPart = received.kind === "shader" && !received.settings;
    return { received, message: `Copied it to ${received.file}${isPart ? ", for other shaders to use" : ""}.` };
  };
  const upload: Route = { receive: (body, url) => responseOf(receive(body, url)) };
  const routes = { "/thumbnail": thumbnail, "/module-picture": modulePicture, "/api": api, "/upload": upload };
  return startWebServer({
    ...where,
    portSetting: "web_port",
    routes: { ...pageRoutes("scenes"), ...routes },
    onSocket: (socket, path) => {
      if (path === "/socket") hub.add(socket);
      else if (path === "/frames") void addViewer(socket);
      else socket.close(1008, "Connect to /socket or /frames.");
    },
    report: host.report,
  });
}

async function responseOf(work: Promise<Result>): Promise<WebResponse> {
  const reply = await work.then((result): Reply => ({ ok: true, ...result }), failureOf);
  return { status: reply.ok ? 200 : STATUSES[reply.kind], type: "application/json", body: JSON.stringify(reply) };
}

/** A built-in module's picture from the manual. */
async function modulePicture({ url }: WebRequest): Promise<WebResponse | undefined> {
  const name = url.searchParams.get("name") ?? "";
  if (!/^[\w-]+$/.test(name)) return undefined;
  const body = await readFile(packagePath("docs", "pictures", `${name}.jpg`)).catch(() => undefined);
  return body && { type: "image/jpeg", body };
}

async function answer(host: ScenesHost, body: string): Promise<Result> {
  const request = parseRequest(parseMessage(body));
  if (request.type === "watch" || request.type === "override" || request.type === "release") {
    throw new InputError(`"${request.type}" lasts as long as a connection. Send it over the WebSocket at /socket.`);
  }
  return runCommand(host, request);
}
