/** Something that was drawn as a message in place of a picture. */
export interface Problem {
  readonly path: string;
  readonly message: string;
  /** What a module threw; undefined for a broken ref or an empty slot. */
  readonly error?: unknown;
}

/** How a frame turned out. It is valid until the next is drawn. */
export interface Outcome {
  /** A module is still loading, and was left out. */
  readonly loading: boolean;
  /** Below 1 while a simulation is catching up. */
  readonly progress: number;
  /** A shader with feedback is on show, which would have to start again at another size. */
  readonly keepsSize: boolean;
  readonly problems: readonly Problem[];
}
