import type { Key, KeyType } from "./track.ts";

/** A control took this value at this row, which may be fractional, and held it until the next sample. */
export interface Sample {
  readonly row: number;
  readonly value: number;
}

/** The value at a whole row. `gliding` tells a control that moved all through the row before from one that jumped. */
interface Point extends Sample {
  readonly gliding: boolean;
}

/**
 * The fewest keys that follow a recorded control: at every whole row, their curve is within `tolerance` of it. The keys
 * lie on the recording, use all four of Rocket's curves, and end with a step at the last value. Samples come in the
 * order of their rows. About a hundredth of the control's range is a good tolerance.
 */
export function simplifyCurve(samples: readonly Sample[], tolerance: number): Key[] {
  const points = pointsOf(samples);
  const last = points.length - 1;
  if (last < 0) return [];
  // A breadth-first search, so that each point is first reached by the fewest keys.
  const arrivals = new Map<number, { from: number; type: KeyType }>();
  let frontier = [0];
  while (last > 0 && !arrivals.has(last)) {
    const reached: number[] = [];
    for (const from of frontier) {
      for (const [to, type] of curvesFrom(points, from, tolerance, (index) => !arrivals.has(index))) {
        arrivals.set(to, { from, type });
        reached.push(to);
      }
      if (arrivals.has(last)) break;
    }
    frontier = reached.sort((a, b) => b - a);
  }
  const keyAt = (index: number, type: KeyType): Key => {
    const { row, value } = points[index] as Point;
    return { row, value: Math.fround(value), type };
  };
  const keys = [keyAt(last, 0)];
  for (let step = arrivals.get(last); step; step = arrivals.get(step.from)) keys.push(keyAt(step.from, step.type));
  return keys.reverse();
}

/** The first and last row of each stretch of one value. Every curve is monotonic, so the rows between need no check. */
function pointsOf(samples: readonly Sample[]): Point[] {
  const byRow = new Map<number, Sample[]>();
  for (const sample of samples) {
    const row = Math.round(sample.row) + 0;
    const near = byRow.get(row);
    if (near) near.push(sample);
    else byRow.set(row, [sample]);
  }
  const points: Point[] = [];
  for (const [row, near] of byRow) {
    // A control that moves on is read at the row itself; one that comes to rest is read where it rests.
    const sample = byRow.has(row + 1) ? (near.findLast((each) => each.row <= row) ?? near[0]) : near.at(-1);
    const { value } = sample as Sample;
    const before = points.at(-1);
    if (before?.value === value) continue;
    if (before && before.row < row - 1) points.push({ row: row - 1, value: before.value, gliding: false });
    points.push({ row, value, gliding: near.length > 1 });
  }
  return points;
}

/** The factors `a` for which a curve `a × x` has passed near every point so far. */
class Cone {
  #low = Number.NEGATIVE_INFINITY;
  #high = Number.POSITIVE_INFINITY;

  reaches(x: number, rise: number): boolean {
    return rise / x >= this.#low && rise / x <= this.#high;
  }

  narrow(x: number, rise: number, tolerance: number): void {
    this.#low = Math.max(this.#low, (rise - tolerance) / x);
    this.#high = Math.min(this.#high, (rise + tolerance) / x);
  }
}

/** Each wanted point that one curve from the point at `from` reaches, passing near all between, with that curve. */
function* curvesFrom(
  points: readonly Point[],
  from: number,
  tolerance: number,
  wanted: (index: number) => boolean,
): Generator<[number, KeyType]> {
  const start = points[from] as Point;
  const [line, ramp] = [new Cone(), new Cone()];
  let [lowest, highest, deepestFall, highestClimb] = [0, 0, 0, 0];
  for (let to = from + 1; to < points.length; to++) {
    const point = points[to] as Point;
    const [rows, rise] = [point.row - start.row, point.value - start.value];
    if (wanted(to)) {
      const level = Math.max(highest, -lowest) <= tolerance;
      if (level && (rise === 0 || (rows === 1 && !point.gliding))) yield [to, 0];
      else if (line.reaches(rows, rise)) yield [to, 1];
      else if (level) yield [to, 0];
      else if (ramp.reaches(rows * rows, rise)) yield [to, 3];
      else if (smoothFits(points, from, to, tolerance)) yield [to, 2];
    }
    line.narrow(rows, rise, tolerance);
    ramp.narrow(rows * rows, rise, tolerance);
    [lowest, highest] = [Math.min(lowest, rise), Math.max(highest, rise)];
    [deepestFall, highestClimb] = [Math.max(deepestFall, highest - rise), Math.max(highestClimb, rise - lowest)];
    // No curve goes both up and down.
    if (Math.min(deepestFall, highestClimb) > 2 * tolerance) return;
  }
}

function smoothFits(points: readonly Point[], from: number, to: number, tolerance: number): boolean {
  const [start, end] = [points[from] as Point, points[to] as Point];
  const count = to - from;
  // A wrong curve is furthest off a quarter of the way along, so the check starts there.
  for (let step = 0; step < count; step++) {
    const { row, value } = points[from + ((step + (count >> 2)) % count)] as Point;
    const t = (row - start.row) / (end.row - start.row);
    if (Math.abs(start.value + (end.value - start.value) * t * t * (3 - 2 * t) - value) > tolerance) return false;
  }
  return true;
}
