import type { WebSocket } from "ws";
import type { Picture } from "../render/picture.ts";
import { messageOf, type Report } from "../support/errors.ts";
import { JpegEncoder, type JpegOptions } from "./jpeg-encoder.ts";

export interface FrameBroadcasterOptions extends JpegOptions {
  /** Encode no more often than this. */
  readonly framesPerSecond?: number;
  /** A first viewer has come, and no picture is kept while nobody watches: send the current one again. */
  onPictureWanted(): void;
  readonly report: Report;
}

interface Viewer {
  unacknowledged: number;
  /** The number of the last picture sent to it. */
  serial: number;
}

// Two, so that one frame travels while the viewer decodes the other.
const FRAMES_IN_FLIGHT = 2;

/**
 * Sends pictures to sockets, each as a binary message that holds a JPEG. A viewer answers each with any binary
 * message; text messages are left to the socket's owner. A viewer that falls behind misses frames, holds up nobody,
 * has at most two frames queued, and still ends on the latest picture.
 */
export class FrameBroadcaster {
  readonly #encoder: JpegEncoder;
  readonly #viewers = new Map<WebSocket, Viewer>();
  #serial = 0;
  #hasPicture = false;
  #encoded: { readonly serial: number; readonly jpeg: Buffer } | undefined;
  #busy = false;
  #failed = false;

  constructor(private readonly options: FrameBroadcasterOptions) {
    this.#encoder = new JpegEncoder(options);
  }

  /** The socket is a viewer until it closes. */
  add(socket: WebSocket): void {
    const viewer: Viewer = { unacknowledged: 0, serial: 0 };
    this.#viewers.set(socket, viewer);
    socket.on("close", () => this.#viewers.delete(socket));
    socket.on("message", (_data, isBinary) => {
      if (!isBinary || viewer.unacknowledged === 0) return;
      viewer.unacknowledged--;
      this.#catchUp();
    });
    if (this.#hasPicture) this.#catchUp();
    else this.options.onPictureWanted();
  }

  /** Never waits. The picture is copied during the call, and not touched while nobody watches. */
  send(picture: Picture): void {
    this.#serial++;
    this.#hasPicture = this.#viewers.size > 0;
    if (!this.#hasPicture) return;
    this.#encoder.keep(picture);
    this.#catchUp();
  }

  close(): void {
    this.#viewers.clear();
  }

  #catchUp(): void {
    if (this.#encoded?.serial === this.#serial) this.#deliver();
    else if (this.#hasPicture && !this.#busy && this.#waiting().length > 0) void this.#encode(this.#serial);
  }

  async #encode(serial: number): Promise<void> {
    this.#busy = true;
    const earliestNext = performance.now() + 1000 / (this.options.framesPerSecond ?? Number.POSITIVE_INFINITY);
    try {
      this.#encoded = { serial, jpeg: await this.#encoder.encode() };
      this.#failed = false;
      this.#deliver();
    } catch (error) {
      if (!this.#failed) this.options.report(`Could not encode a frame for the page: ${messageOf(error)}`);
      this.#failed = true;
      this.#hasPicture = false;
    }
    const rest = earliestNext - performance.now();
    if (rest > 0) await new Promise((resolve) => setTimeout(resolve, rest).unref());
    this.#busy = false;
    this.#catchUp();
  }

  #deliver(): void {
    if (this.#encoded === undefined) return;
    const { serial, jpeg } = this.#encoded;
    for (const [socket, viewer] of this.#waiting()) {
      if (viewer.serial >= serial) continue;
      viewer.serial = serial;
      viewer.unacknowledged++;
      // A large frame may still be leaving when an earlier one is acknowledged.
      socket.send(jpeg, () => this.#catchUp());
    }
  }

  /** The viewers that lack the latest picture and can take one. The buffer is checked too, as answers can lie. */
  #waiting(): [WebSocket, Viewer][] {
    return [...this.#viewers].filter(
      ([socket, viewer]) =>
        viewer.serial < this.#serial &&
        viewer.unacknowledged < FRAMES_IN_FLIGHT &&
        socket.readyState === socket.OPEN &&
        socket.bufferedAmount === 0,
    );
  }
}
