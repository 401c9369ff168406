/** A module that loads what coming frames will need, also while it is not being drawn. */
export interface ReadAhead {
  /** Called before every frame of its stage. Nobody sees a rehearsal, so anything in hand will do for one. */
  beforeFrame(time: number, isRehearsal: boolean): void;
  /** Settles once what the next frame is likely to need has come. Undefined where it is in hand. */
  awaited(): Promise<unknown> | undefined;
  /** Gives up what it is loading, since no more frames are to come. */
  close?(): void;
}
