/** Makes an OpenGL context current on this thread, and gives the way to find its functions. Throws where it cannot. */
export type Route = () => (name: string) => unknown;

/** Core profiles, the best first. macOS stops at 4.1. */
export const VERSIONS = [
  [4, 5],
  [4, 2],
  [4, 1],
  [3, 3],
] as const;
