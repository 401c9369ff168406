import type { WebSocket } from "ws";
import { messageOf } from "../../support/errors.ts";
import type { FrameBroadcaster } from "../../web/frame-broadcaster.ts";
import type { ScenesHost } from "../scenes-host.ts";

const FRAMES_PER_SECOND = 30;

/** Gives the way to add a page's socket, which is sent the player's own frames, smaller and less often. */
export function previewOf(host: ScenesHost): (socket: WebSocket) => Promise<void> {
  let started: Promise<FrameBroadcaster | undefined> | undefined;
  return async (socket) => {
    started ??= broadcast(host).catch(
      (error) => void host.report(`The web client has no preview: ${messageOf(error)}`),
    );
    const broadcaster = await started;
    if (socket.readyState === socket.OPEN) broadcaster?.add(socket);
  };
}

async function broadcast({ player, report }: ScenesHost): Promise<FrameBroadcaster> {
  const broadcaster = new (await import("../../web/frame-broadcaster.ts")).FrameBroadcaster({
    longestSide: 1280,
    quality: 85,
    framesPerSecond: FRAMES_PER_SECOND,
    onPictureWanted: () => player.redraw(),
    report,
  });
  let dueAt = 0;
  player.drawn.subscribe(({ picture }) => {
    const now = performance.now();
    // Even the copy is spared for a frame that another will soon follow. A paused frame may be the last.
    if (now < dueAt && !player.clock.paused) return;
    dueAt = now + 900 / FRAMES_PER_SECOND;
    broadcaster.send(picture);
  });
  return broadcaster;
}
