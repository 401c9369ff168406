import { fstatSync, readSync } from "node:fs";

/** From `start` up to, but not including, `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** An open file that is read in small pieces, wherever they lie. */
export class FileBytes {
  readonly size: number;

  constructor(private readonly descriptor: number) {
    this.size = fstatSync(descriptor).size;
  }

  /** Fewer at the end of the file, and none before its start. */
  read(position: number, length: number): Buffer {
    const buffer = Buffer.alloc(position < 0 ? 0 : length);
    return buffer.subarray(0, readSync(this.descriptor, buffer, 0, buffer.length, Math.max(0, position)));
  }

  text(position: number, length: number): string {
    return this.read(position, length).toString("latin1");
  }
}
