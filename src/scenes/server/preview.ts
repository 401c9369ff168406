import type { WebSocket } from "ws";
import type { DrawnFrame } from "../../session/player.ts";
import { messageOf } from "../../support/errors.ts";
import type { Unsubscribe } from "../../support/event.ts";
import type { FrameBroadcaster } from "../../web/frame-broadcaster.ts";
import type { ScenesHost } from "../scenes-host.ts";

const FRAMES_PER_SECOND = 30;

/** Sends the player's own frames to the pages, smaller and less often. */
export class Preview {
  private broadcaster: FrameBroadcaster | undefined;
  private started: Promise<void> | undefined;
  private unsubscribe: Unsubscribe | undefined;
  private dueAt = 0;

  constructor(private readonly host: ScenesHost) {}

  add(socket: WebSocket): void {
    this.started ??= this.start();
    void this.started.then(() => socket.readyState === socket.OPEN && this.broadcaster?.add(socket));
  }

  close(): void {
    this.unsubscribe?.();
    this.broadcaster?.close();
  }

  private async start(): Promise<void> {
    const { player, report } = this.host;
    try {
      this.broadcaster = new (await import("../../web/frame-broadcaster.ts")).FrameBroadcaster({
        longestSide: 1280,
        quality: 85,
        framesPerSecond: FRAMES_PER_SECOND,
        onPictureWanted: () => player.redraw(),
        report,
      });
      this.unsubscribe = player.drawn.subscribe(this.offer);
    } catch (error) {
      report(`The web client has no preview: ${messageOf(error)}`);
    }
  }

  /** Even the copy is spared for a frame that another will soon follow. A paused frame may be the last. */
  private readonly offer = ({ picture }: DrawnFrame): void => {
    const now = performance.now();
    if (now < this.dueAt && !this.host.player.clock.paused) return;
    this.dueAt = now + 900 / FRAMES_PER_SECOND;
    this.broadcaster?.send(picture);
  };
}
