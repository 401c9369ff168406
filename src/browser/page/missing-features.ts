/** A function that returns a SIMD vector, which validates only where the browser has WebAssembly's SIMD. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

const FEATURES: Readonly<Record<string, () => unknown>> = {
  WebAssembly: () => WebAssembly.Module,
  "WebAssembly SIMD": () => WebAssembly.validate(new Uint8Array(SIMD_PROBE)),
  "WebAssembly threads": () => new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }) && Atomics,
  "Web Workers": () => Worker,
  DecompressionStream: () => DecompressionStream,
  "JavaScript of 2023": () => [].toSorted,
};

/** The names of what the player needs and this browser lacks. */
export function missingFeatures(): string[] {
  const isMissing = ([, probe]: [string, () => unknown]): boolean => {
    try {
      return !probe();
    } catch {
      return true;
    }
  };
  return Object.entries(FEATURES)
    .filter(isMissing)
    .map(([name]) => name);
}
