/** What a clip holds, as plain data. */
export interface ClipInfo {
  /** Of a frame, upright. */
  readonly width: number;
  readonly height: number;
  /** The width of a pixel over its height. */
  readonly pixelAspect: number;
  /** Undefined where a frame is RGBA bytes. */
  readonly yuv: YuvCoding | undefined;
  /** Alpha is not premultiplied. */
  readonly hasAlpha: boolean;
  /** When each frame begins, in rising order. The first begins at 0 or just before. */
  readonly times: Float64Array;
  readonly duration: number;
  /** A picture sequence has no rate of its own, so its times count frames. Those of other clips are seconds. */
  readonly isSequence: boolean;
  /** What the file holds that the frames lack, in sentences for the user. */
  readonly warnings: readonly string[];
}

/** A frame is the planes Y, U and V, then any alpha. U and V have half the size each way, rounded up. */
export interface YuvCoding {
  /** The shares of red and blue in the brightness, which decide the colour matrix. */
  readonly red: number;
  readonly blue: number;
  /** Whether levels run from 0 to 255, as opposed to 16 to 235. */
  readonly isFullRange: boolean;
}

export interface Clip {
  readonly info: ClipInfo;
  /** Whether frames are decoded beside the drawing, so that asking for them early saves time. */
  readonly readsAhead: boolean;
  open(): ClipReader;
}

export type FrameBytes = Uint8Array<ArrayBuffer>;

export interface ClipReader {
  /**
   * A frame's bytes, which are the same whatever was read before. Rising order is the quickest. `spare` is an earlier
   * result that the caller gives up, to be filled again.
   */
  read(index: number, spare?: FrameBytes): Promise<FrameBytes>;
  close(): void;
}

/** A part of a frame's bytes. */
export interface Plane {
  readonly offset: number;
  readonly rowBytes: number;
  readonly rows: number;
}

type Shape = Pick<ClipInfo, "width" | "height" | "yuv" | "hasAlpha">;

export function planesOf({ width, height, yuv, hasAlpha }: Shape): Plane[] {
  if (!yuv) return [{ offset: 0, rowBytes: 4 * width, rows: height }];
  const full = { rowBytes: width, rows: height };
  const half = { rowBytes: Math.ceil(width / 2), rows: Math.ceil(height / 2) };
  let end = 0;
  return [full, half, half, ...(hasAlpha ? [full] : [])].map((plane) => {
    const offset = end;
    end += plane.rowBytes * plane.rows;
    return { offset, ...plane };
  });
}

export function frameBytesOf(shape: Shape): number {
  return planesOf(shape).reduce((sum, { rowBytes, rows }) => sum + rowBytes * rows, 0);
}

/** The index of the last of some rising numbers that is at most `value`; 0 where there is none. */
export function lastAtMost(numbers: ArrayLike<number>, value: number): number {
  let [low, high] = [0, numbers.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((numbers[middle] as number) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
