import type { Picture } from "../../render/picture.ts";

export type Pack = (picture: Picture, bytes: Uint8Array) => void;

export const packRgba: Pack = (picture, bytes) => bytes.set(picture.pixels.subarray(0, bytes.length));

/** Sends one frame while the next is drawn, from two buffers that take turns. `send` must work off the main thread. */
export class WriteBehind {
  readonly #pack: Pack;
  readonly #send: (bytes: Uint8Array) => Promise<void>;
  #free: Uint8Array;
  #busy: Uint8Array;
  #sending: Promise<void> = Promise.resolve();

  constructor(length: number, pack: Pack, send: (bytes: Uint8Array) => Promise<void>) {
    this.#pack = pack;
    this.#send = send;
    this.#free = new Uint8Array(new SharedArrayBuffer(length));
    this.#busy = new Uint8Array(new SharedArrayBuffer(length));
  }

  async write(picture: Picture): Promise<void> {
    this.#pack(picture, this.#free);
    await this.#sending;
    [this.#free, this.#busy] = [this.#busy, this.#free];
    this.#sending = this.#send(this.#busy);
    // A failure is thrown by the next write or flush.
    this.#sending.catch(() => {});
  }

  flush(): Promise<void> {
    return this.#sending;
  }
}
