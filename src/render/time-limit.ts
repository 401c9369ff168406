/** A host's way to stop work that never ends. */
export interface TimeLimit {
  /**
   * Runs work, and gives why it had to be stopped, if it had. A stop runs no `catch` or `finally` on the way out, so the
   * caller must tidy up. `stretch` multiplies the time allowed.
   */
  run(work: () => void, stretch?: number): Stop | undefined;
}

export interface Stop {
  /** What to tell the author. */
  readonly error: Error;
  /** The process hardly ran in that time, as after Ctrl-Z, so the work deserves another try. */
  readonly suspended: boolean;
}
