import type { WebSocket } from "ws";
import type { Size } from "../render/picture.ts";
import { TaplineError } from "../support/errors.ts";
import { FrameBroadcaster } from "../web/frame-broadcaster.ts";
import { pageRoutes } from "../web/page-routes.ts";
import { type Route, type Routes, textResponse } from "../web/routes.ts";
import { startWebServer } from "../web/web-server.ts";
import { fitSize } from "./fit-size.ts";
import { FramePacer } from "./frame-pacer.ts";
import { isKeyCommand } from "./key-action.ts";
import { MusicRelay } from "./music-relay.ts";
import type { ServerMessage, ViewerMessage } from "./page/messages.ts";
import type { VideoHost, VideoOutput, WebOptions } from "./video-output.ts";

const FRAMES_PER_SECOND = 60;
/** Following a page's size stops here, since larger frames take too long to compress. */
const LONGEST_FOLLOWED_SIDE = 1600;

const END_PATH = "/ended";
/** A packed page has its scripts in it, and makes its workers from them. It can still load nothing from elsewhere. */
const PACKED_PAGE_POLICY =
  "default-src 'self' data:; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; worker-src blob:; " +
  "style-src 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'";

/**
 * Serves a page that shows the frames and plays the music. Without a `size` it follows the page last resized. Where the
 * host can make a page that draws the demo itself, that one is at `/` and this one at `/stream`.
 */
export async function openWebVideo(options: WebOptions, host: VideoHost): Promise<VideoOutput> {
  const { report } = host;
  const pacer = new FramePacer();
  const frames = new FrameBroadcaster({ onPictureWanted: () => host.onCommand("redraw"), report });
  const sockets = new Set<WebSocket>();
  const relay = new MusicRelay(
    () => host.music,
    (message) => {
      for (const socket of sockets) tell(socket, message);
    },
  );
  let pageSize: Size = { width: 1280, height: 720 };

  let welcome = (): void => {};
  const viewer = new Promise<void>((resolve) => {
    welcome = resolve;
  });

  const onSocket = (socket: WebSocket): void => {
    welcome();
    sockets.add(socket);
    socket.on("close", () => {
      sockets.delete(socket);
      if (sockets.size === 0) relay.stop();
    });
    socket.on("message", (data, isBinary) => {
      const message = isBinary ? undefined : parseMessage(data.toString());
      if (message?.type === "command") host.onCommand(message.command);
      if (message?.type === "size" && options.size === undefined) {
        pageSize = message;
        host.onCommand("redraw");
      }
    });
    tell(socket, { type: "title", title: host.title });
    tell(socket, relay.greeting());
    frames.add(socket);
  };
  const routes = { ...playerRoutes(host), ...(await packedPageRoutes(options, host)) };
  const server = await startWebServer({ port: options.port, routes, onSocket, report });
  report(`Watch at ${server.url}`);

  return {
    kind: "web",
    viewer: host.makePage && viewer,
    get size(): Size {
      const { size, ratio } = options;
      return size ? fitSize(size, ratio) : fitSize(pageSize, ratio, LONGEST_FOLLOWED_SIDE);
    },
    present: (picture) => {
      frames.send(picture);
      return pacer.wait(FRAMES_PER_SECOND);
    },
    close: () => {
      relay.stop();
      frames.close();
      return server.close();
    },
  };
}

async function packedPageRoutes(options: WebOptions, host: VideoHost): Promise<Routes> {
  try {
    const body = await host.makePage?.(options, END_PATH);
    if (body === undefined) return {};
    return {
      "/": { type: "text/html; charset=utf-8", body, headers: { "Content-Security-Policy": PACKED_PAGE_POLICY } },
      [END_PATH]: ({ method }) => {
        if (method !== "POST") return undefined;
        setImmediate(() => host.onCommand("quit"));
        return textResponse(200, "The demo is over.");
      },
    };
  } catch (error) {
    if (!(error instanceof TaplineError)) throw error;
    host.report(`${error.message}\nThe browser gets the frames as JPEG instead.`);
    return {};
  }
}

function playerRoutes(host: VideoHost): Routes {
  const page = pageRoutes("player");
  return {
    ...page,
    "/stream": page["/"] as Route,
    "/music": () => {
      const samples = host.music?.music.samples;
      const body = samples && new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
      return body && { type: "application/octet-stream", body };
    },
  };
}

function tell(socket: WebSocket, message: ServerMessage): void {
  // Playheads must not pile up behind a viewer that has stopped reading. The next makes up for a lost one.
  if (message.type !== "playhead" || socket.bufferedAmount === 0) socket.send(JSON.stringify(message));
}

function parseMessage(text: string): ViewerMessage | undefined {
  try {
    const { type, command, width, height } = JSON.parse(text);
    if (type === "command" && isKeyCommand(command)) return { type, command };
    if (type === "size" && isSide(width) && isSide(height)) return { type, width, height };
  } catch {
    // Not from our page.
  }
  return undefined;
}

function isSide(value: unknown): value is number {
  return typeof value === "number" && value >= 1 && value <= 65536;
}
