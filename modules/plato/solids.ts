import { hypot } from "tapline";
export type Point = readonly [number, number, number];

export interface Solid {
  /** On the unit sphere. */
  readonly vertices: readonly Point[];
  /** Pairs of indexes into `vertices`. */
  readonly edges: readonly (readonly [number, number])[];
}

const GOLDEN = (1 + Math.sqrt(5)) / 2;

/** A point with every choice of sign for its coordinates. */
function signed([x, y, z]: Point): Point[] {
  const both = (value: number): number[] => (value === 0 ? [0] : [value, -value]);
  return both(x).flatMap((a) => both(y).flatMap((b) => both(z).map((c): Point => [a, b, c])));
}

function cycled([x, y, z]: Point): Point[] {
  return [...signed([x, y, z]), ...signed([y, z, x]), ...signed([z, x, y])];
}

/** In a regular solid, the edges join the vertices that are closest together. */
function solidOf(points: readonly Point[]): Solid {
  const vertices = points.map(([x, y, z]): Point => {
    const length = hypot(x, y, z);
    return [x / length, y / length, z / length];
  });
  const pairs = vertices.flatMap((a, from) =>
    vertices.slice(0, from).map((b, to) => ({ from, to, length: hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) })),
  );
  const shortest = Math.min(...pairs.map(({ length }) => length));
  return { vertices, edges: pairs.filter(({ length }) => length < 1.01 * shortest).map(({ from, to }) => [from, to]) };
}

const CUBE = signed([1, 1, 1]);

/** Tetrahedron, icosahedron, cube, dodecahedron, octahedron: plain and intricate ones take turns. */
export const SOLIDS: readonly Solid[] = [
  CUBE.filter(([x, y, z]) => x * y * z > 0),
  cycled([0, 1, GOLDEN]),
  CUBE,
  [...CUBE, ...cycled([0, 1 / GOLDEN, GOLDEN])],
  cycled([1, 0, 0]),
].map(solidOf);
