/// <reference lib="es2024.arraybuffer" />

const BLOCK_BYTES = 4 * 2 ** 20;

/**
 * Gathers bytes whose total is not known beforehand, without ever holding them twice. A resizable buffer gives its
 * memory back the moment that it shrinks, where any other waits for the garbage collector.
 */
export class ByteStore {
  readonly #blocks: ArrayBuffer[] = [];
  #length = 0;

  get length(): number {
    return this.#length;
  }

  add(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const used = this.#length % BLOCK_BYTES;
      if (used === 0) this.#blocks.push(new ArrayBuffer(BLOCK_BYTES, { maxByteLength: BLOCK_BYTES }));
      const piece = bytes.subarray(at, at + BLOCK_BYTES - used);
      new Uint8Array(this.#blocks.at(-1) as ArrayBuffer).set(piece, used);
      at += piece.length;
      this.#length += piece.length;
    }
  }

  /** Moves all that it holds into an array, from a position on. A new array takes up memory only as it is filled. */
  moveInto(target: Uint8Array, position: number): void {
    for (const [index, block] of this.#blocks.splice(0).entries()) {
      const start = index * BLOCK_BYTES;
      target.set(new Uint8Array(block, 0, Math.min(BLOCK_BYTES, this.#length - start)), position + start);
      block.resize(0);
    }
    this.#length = 0;
  }
}
