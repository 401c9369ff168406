import type { Sequencer } from "../rkt/sequencer.ts";
import type { Player } from "../session/player.ts";
import type { Session } from "../session/session.ts";
import type { Report } from "../support/errors.ts";

/** What the scenes servers are given. The sequencer and the player are the session's. */
export interface ScenesHost {
  readonly session: Session;
  readonly sequencer: Sequencer;
  readonly player: Player;
  readonly report: Report;
  /** The command that plays the demo as it is now. */
  commandLine(): string;
}
