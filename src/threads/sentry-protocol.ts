/** How often a main thread that is free counts a beat in shared memory. */
export const BEAT_MILLISECONDS = 100;
/** The key, for `Symbol.for`, of the global function that the sentry calls on the main thread. */
export const VISIT = "tapline.sentry";
/** The ways in which a terminal or a system asks a process to end. */
export const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Numbers that the main thread writes and the sentry reads. */
export const Shared = {
  beats: 0,
  /** When, by `Date.now`, the running work will be stopped for taking too long; 0 for never. */
  deadline: 1,
  count: 2,
} as const;
