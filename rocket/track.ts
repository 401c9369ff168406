/** How a key moves towards the next: 0 step, 1 linear, 2 smooth, 3 ramp. */
export type KeyType = 0 | 1 | 2 | 3;

export interface Key {
  readonly row: number;
  readonly value: number;
  readonly type: KeyType;
}

export function isKeyType(type: number): type is KeyType {
  return type === 0 || type === 1 || type === 2 || type === 3;
}

/** Whether two key lists are the same, down to the sign of a zero. */
export function sameKeys(a: readonly Key[], b: readonly Key[]): boolean {
  return a.length === b.length && a.every((key, index) => sameKey(key, b[index]));
}

export function sameKey(a: Key, b: Key | undefined): boolean {
  return b !== undefined && a.row === b.row && a.type === b.type && Object.is(a.value, b.value);
}

function checked({ row, value, type }: Key): Key {
  if (row !== (row | 0)) throw new RangeError(`${row} is not a valid row for a key`);
  if (!isKeyType(type)) throw new RangeError(`${type} is not a key type: use 0, 1, 2 or 3`);
  return { row: row | 0, value: Math.fround(value), type };
}

function finiteOrZero(value: number): number {
  return Number.isFinite(value) ? value : 0;
}

/** The area under the curve from `key` to `row`, which is at or before `next`. */
function area(key: Key, next: Key | undefined, row: number): number {
  const rows = row - key.row;
  if (next === undefined || key.type === 0) return finiteOrZero(key.value * rows);
  const t = rows / (next.row - key.row);
  const mean = key.type === 1 ? t / 2 : key.type === 2 ? t * t * (1 - t / 2) : (t * t) / 3;
  return finiteOrZero((key.value + Math.fround(next.value - key.value) * mean) * rows);
}

/** A named curve: float32 keys at whole rows, at most one a row. */
export class Track {
  readonly name: string;
  readonly #onChange: (() => void) | undefined;
  #keys: Key[] = [];
  #snapshot: readonly Key[] | undefined;
  #revision = 0;
  /** The integral at each key, built on demand. */
  #sums: Float64Array | undefined;

  // The segment last read, covering #from <= row < #to. Playback stays in one for many frames.
  #index = -1;
  #from = Number.POSITIVE_INFINITY;
  #to = Number.NEGATIVE_INFINITY;
  #start = Number.NaN;
  #rise = Number.NaN;
  #curve: KeyType = 0;

  constructor(name: string, onChange?: () => void) {
    this.name = name;
    this.#onChange = onChange;
  }

  /** The number of keys. */
  get size(): number {
    return this.#keys.length;
  }

  /** Grows whenever the keys change, and only then. */
  get revision(): number {
    return this.#revision;
  }

  /** The keys by ascending row. Later edits leave the returned list as it is. */
  keys(): readonly Key[] {
    this.#snapshot ??= this.#keys.slice();
    return this.#snapshot;
  }

  /** The key at a place in `keys()`, without the copy that it makes after each change. */
  nthKey(index: number): Key | undefined {
    return this.#keys[index];
  }

  /** The key at exactly this row, if there is one. */
  keyAt(row: number): Key | undefined {
    const key = this.#keys[this.#indexAt(row)];
    return key?.row === row ? key : undefined;
  }

  /** Adds a key or overwrites the one at its row. The value is rounded to float32. */
  set(given: Key): void {
    const key = checked(given);
    const index = this.#indexAt(key.row);
    const before = this.#keys[index];
    if (sameKey(key, before)) return;
    if (before?.row === key.row) this.#keys[index] = key;
    else this.#keys.splice(index + 1, 0, key);
    this.#changed();
  }

  /** Removes the key at a row, if there is one. */
  delete(row: number): void {
    const index = this.#indexAt(row);
    if (this.#keys[index]?.row !== row) return;
    this.#keys.splice(index, 1);
    this.#changed();
  }

  /** Replaces every key. They may come in any order; of two at one row, the later wins. */
  replace(keys: Iterable<Key>): void {
    const sorted = Array.from(keys, checked).sort((a, b) => a.row - b.row);
    const unique = sorted.filter((key, index) => sorted[index + 1]?.row !== key.row);
    if (sameKeys(unique, this.#keys)) return;
    this.#keys = unique;
    this.#changed();
  }

  /** The value at a row, the same as librocket's bit for bit; 0 with no keys. Constant time for nearby rows. */
  valueAt(row: number): number {
    if (!(row >= this.#from && row < this.#to)) this.#enter(row);
    const curve = this.#curve;
    if (curve === 0) return this.#start;
    const t = (row - this.#from) / (this.#to - this.#from);
    return this.#start + this.#rise * (curve === 1 ? t : curve === 2 ? t * t * (3 - 2 * t) : t * t);
  }

  /**
   * The integral of the curve from row 0 to `row`, in value × rows, in closed form. It depends only on the keys and the
   * row, and is always finite: a stretch where the curve is not counts as 0.
   */
  integralTo(row: number): number {
    const first = this.#keys[0];
    if (first === undefined) return 0;
    const origin = first.row < 0 ? this.#antiderivative(0, this.#indexAt(0)) : 0;
    if (!(row >= this.#from && row < this.#to)) this.#enter(row);
    return this.#antiderivative(row, this.#index) - origin;
  }

  #antiderivative(row: number, index: number): number {
    const keys = this.#keys;
    const key = index < 0 ? undefined : keys[index];
    if (key === undefined) return finiteOrZero((keys[0]?.value ?? 0) * row);
    this.#sums ??= this.#sumSegments();
    return (this.#sums[index] ?? 0) + area(key, keys[index + 1], row);
  }

  #sumSegments(): Float64Array {
    const sums = new Float64Array(this.#keys.length);
    let sum = 0;
    let previous: Key | undefined;
    for (const [index, key] of this.#keys.entries()) {
      sum += previous === undefined ? finiteOrZero(key.value * key.row) : area(previous, key, key.row);
      sums[index] = sum;
      previous = key;
    }
    return sums;
  }

  #enter(row: number): void {
    const index = this.#indexAt(row);
    const key = index < 0 ? undefined : this.#keys[index];
    const next = this.#keys[index + 1];
    this.#index = index;
    this.#from = key?.row ?? Number.NEGATIVE_INFINITY;
    this.#to = next?.row ?? Number.POSITIVE_INFINITY;
    this.#start = (key ?? next)?.value ?? 0;
    this.#curve = key && next ? key.type : 0;
    this.#rise = key && next ? Math.fround(next.value - key.value) : 0;
  }

  /** The index of the last key at or before a row, or -1. */
  #indexAt(row: number): number {
    let low = 0;
    let high = this.#keys.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#keys[middle] as Key).row <= row) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  #changed(): void {
    this.#snapshot = undefined;
    this.#sums = undefined;
    this.#from = Number.POSITIVE_INFINITY;
    this.#revision++;
    this.#onChange?.();
  }
}
