/** A shape in the alpha of RGBA pixels, which keeps clear of the edges. */
export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
}

const HALF = 127.5;

/**
 * The distance to a shape's outline at every `factor`-th pixel, row by row: 0 at `spread` texels outside it, 65535 as
 * far inside. The outline is found to a fraction of a pixel, so edges stay straight when the field is magnified.
 */
export function distanceField(shape: Shape, factor: number, spread: number): Uint16Array {
  const width = shape.width / factor;
  const height = shape.height / factor;
  const squares = squaredDistances(outlineOf(shape, factor), width, height);
  const values = new Uint16Array(width * height);
  const down = 4 * shape.width;
  const { data } = shape;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      // With an even factor, a texel's centre is the corner of four pixels.
      const at = ((y + 0.5) * factor - 1) * down + 4 * ((x + 0.5) * factor - 1) + 3;
      const sum = (data[at] ?? 0) + (data[at + 4] ?? 0) + (data[at + down] ?? 0) + (data[at + down + 4] ?? 0);
      const share = Math.min(Math.sqrt(squares[y * width + x] ?? 0) / spread, 1);
      values[y * width + x] = Math.round(32767.5 * (sum > 4 * HALF ? 1 + share : 1 - share));
    }
  }
  return values;
}

/** Marching squares: x and y of both ends of each segment, with whole numbers at texel centres. */
function outlineOf({ width, height, data }: Shape, factor: number): number[] {
  const points: number[] = [];
  const cross = (from: number, to: number, x: number, y: number, dx: number, dy: number): void => {
    if (from > HALF === to > HALF) return;
    const t = (HALF - from) / (to - from);
    points.push((x + 0.5 + t * dx) / factor - 0.5, (y + 0.5 + t * dy) / factor - 0.5);
  };
  for (let y = 0; y + 1 < height; y++) {
    for (let x = 0, at = 4 * y * width + 3; x + 1 < width; x++, at += 4) {
      const a = data[at] ?? 0;
      const b = data[at + 4] ?? 0;
      const c = data[at + 4 * width + 4] ?? 0;
      const d = data[at + 4 * width] ?? 0;
      if ((a | b | c | d) < 128 || (a & b & c & d) >= 128) continue;
      cross(a, b, x, y, 1, 0);
      cross(b, c, x + 1, y, 0, 1);
      cross(d, c, x, y + 1, 1, 0);
      cross(a, d, x, y, 0, 1);
    }
  }
  return points;
}

/** Texels beside a segment take it, then two sweeps hand each texel the nearest of its neighbours' segments. */
function squaredDistances(outline: readonly number[], width: number, height: number): Float32Array {
  const squares = new Float32Array(width * height).fill(Number.POSITIVE_INFINITY);
  const nearest = new Int32Array(width * height).fill(-1);
  const offer = (x: number, y: number, segment: number): void => {
    const at = y * width + x;
    if (segment < 0 || segment === nearest[at]) return;
    const square = squaredDistance(outline, segment, x, y);
    if (square >= (squares[at] ?? 0)) return;
    squares[at] = square;
    nearest[at] = segment;
  };
  for (let segment = 0; segment < outline.length; segment += 4) {
    const left = Math.floor(outline[segment] ?? 0);
    const top = Math.floor(outline[segment + 1] ?? 0);
    for (let y = Math.max(top - 1, 0); y <= Math.min(top + 2, height - 1); y++) {
      for (let x = Math.max(left - 1, 0); x <= Math.min(left + 2, width - 1); x++) offer(x, y, segment);
    }
  }
  for (const step of [1, -1]) {
    for (let row = 1; row < height - 1; row++) {
      const y = step > 0 ? row : height - 1 - row;
      for (let column = 1; column < width - 1; column++) {
        const x = step > 0 ? column : width - 1 - column;
        const before = (y - step) * width + x;
        offer(x, y, nearest[y * width + x - step] ?? -1);
        for (let side = -1; side <= 1; side++) offer(x, y, nearest[before + side] ?? -1);
      }
    }
  }
  return squares;
}

function squaredDistance(outline: readonly number[], segment: number, x: number, y: number): number {
  const startX = outline[segment] ?? 0;
  const startY = outline[segment + 1] ?? 0;
  const alongX = (outline[segment + 2] ?? 0) - startX;
  const alongY = (outline[segment + 3] ?? 0) - startY;
  const reach = ((x - startX) * alongX + (y - startY) * alongY) / (alongX * alongX + alongY * alongY + 1e-12);
  const t = Math.min(Math.max(reach, 0), 1);
  const dx = x - startX - t * alongX;
  const dy = y - startY - t * alongY;
  return dx * dx + dy * dy;
}
