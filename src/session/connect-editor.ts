import type { RktSettings } from "../rkt/rkt-settings.ts";
import type { Sequencer } from "../rkt/sequencer.ts";
import { EditorLink } from "../rkt/tracks/editor-link.ts";
import { report } from "../support/report.ts";
import type { Player } from "./player.ts";

/** Lets a Rocket editor give the sequencer its keys, and pause and seek the player. */
export function connectEditor(sequencer: Sequencer, player: Player, { base, host, port }: RktSettings): EditorLink {
  const link = new EditorLink({
    ...{ base, host, port, report },
    tracks: sequencer.tracks,
    tempo: () => sequencer.tempo,
    onPause: (paused) => player.clock.setPaused(paused),
    onSeek: (row) => player.clock.seek(sequencer.secondsAt(row)),
    onStateChange: () => player.redraw(),
  });
  for (const name of sequencer.trackNames()) link.request(name);
  sequencer.trackNeeded.subscribe((name) => link.request(name));
  return link;
}
