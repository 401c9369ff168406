// A binary range coder that learns each context's odds as it goes. Both sides have one method, so that one description
// of a format serves for writing and for reading it.

const ONE = 4096;
const ADAPTATION = 5;
const TOP = 2 ** 24;

export abstract class BitCoder {
  protected range = 2 ** 32 - 1;
  /** The chance of a 0 in each context, out of `ONE`. */
  private readonly odds: Uint16Array;

  constructor(contexts: number) {
    this.odds = new Uint16Array(contexts).fill(ONE / 2);
  }

  /** A writer writes `bit`, and a reader ignores it. Both give the bit that is in the stream. */
  code(context: number, bit: boolean): boolean {
    const odds = this.odds[context] as number;
    const bound = (this.range >>> 12) * odds;
    const coded = this.choose(bound, bit);
    this.range = coded ? this.range - bound : bound;
    this.odds[context] = coded ? odds - (odds >> ADAPTATION) : odds + ((ONE - odds) >> ADAPTATION);
    for (; this.range < TOP; this.range *= 256) this.shift();
    return coded;
  }

  protected abstract choose(bound: number, bit: boolean): boolean;
  protected abstract shift(): void;
}

export class BitWriter extends BitCoder {
  private readonly bytes: number[] = [];
  private low = 0;

  finish(): Uint8Array {
    for (let count = 0; count < 4; count++) this.shift();
    return Uint8Array.from(this.bytes);
  }

  protected choose(bound: number, bit: boolean): boolean {
    if (bit) this.low += bound;
    if (this.low < 2 ** 32) return bit;
    this.low -= 2 ** 32;
    // The sum carries into the bytes that are already written.
    let at = this.bytes.length - 1;
    for (; this.bytes[at] === 255; at--) this.bytes[at] = 0;
    this.bytes[at] = (this.bytes[at] as number) + 1;
    return bit;
  }

  protected shift(): void {
    this.bytes.push(this.low >>> 24);
    this.low = (this.low << 8) >>> 0;
  }
}

export class BitReader extends BitCoder {
  private at = 0;
  private value = 0;

  constructor(
    contexts: number,
    private readonly bytes: Uint8Array,
  ) {
    super(contexts);
    for (let count = 0; count < 4; count++) this.shift();
  }

  protected choose(bound: number): boolean {
    if (this.value < bound) return false;
    this.value -= bound;
    return true;
  }

  protected shift(): void {
    this.value = this.value * 256 + (this.bytes[this.at++] ?? 0);
  }
}
