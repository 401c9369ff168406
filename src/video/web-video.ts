import type { WebSocket } from "ws";
import type { Size } from "../render/picture.ts";
import { FrameBroadcaster } from "../web/frame-broadcaster.ts";
import { pageRoutes } from "../web/page-routes.ts";
import type { Routes } from "../web/routes.ts";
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

/** Serves a page that shows the frames and plays the music. Without a `size` it follows the page last resized. */
export async function openWebVideo(options: WebOptions, host: VideoHost): Promise<VideoOutput> {
  const { report } = host;
  const pacer = new FramePacer();
  const frames = await FrameBroadcaster.create({ onPictureWanted: () => host.onCommand("redraw"), report });
  const sockets = new Set<WebSocket>();
  const relay = new MusicRelay(
    () => host.music,
    (message) => {
      for (const socket of sockets) tell(socket, message);
    },
  );
  let pageSize: Size = { width: 1280, height: 720 };

  const onSocket = (socket: WebSocket): void => {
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
  const server = await startWebServer({ port: options.port, routes: playerRoutes(host), onSocket, report });
  report(`Watch at ${server.url}`);

  return {
    kind: "web",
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

function playerRoutes(host: VideoHost): Routes {
  return {
    ...pageRoutes("player"),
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
