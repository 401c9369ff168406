import { isDeepStrictEqual } from "node:util";
import type { Tempo } from "../../rocket/tempo.ts";
import type { Sequencer } from "../rkt/sequencer.ts";
import { InputError } from "../support/errors.ts";
import type { EditorEvent, EditorLink } from "./keys/editor-link.ts";
import type { Player } from "./player.ts";

/** The rows from `from` up to `to`. */
export interface Loop {
  readonly from: number;
  readonly to: number;
}

/** Moves the playhead of a demo that is being edited: round the loop or the whole demo, and with an editor's cursor. */
export class Playhead {
  private rows: Loop | undefined;

  constructor(
    private readonly player: Player,
    private readonly sequencer: Sequencer,
    private readonly link: () => EditorLink | undefined,
  ) {
    player.sought.subscribe((seconds) => link()?.sendRow(sequencer.rowAt(seconds)));
    player.ticked.subscribe((seconds) => player.clock.paused || this.advance(seconds));
  }

  get loop(): Loop | undefined {
    return this.rows;
  }

  set loop(loop: Loop | undefined) {
    if (loop && loop.to <= loop.from) throw new InputError(`a loop must end after row ${loop.from}, where it starts.`);
    this.rows = loop;
  }

  follow(event: EditorEvent): void {
    const { player, sequencer } = this;
    if (event.type === "pause") player.clock.setPaused(event.paused);
    else if (event.type === "seek") player.clock.seek(sequencer.secondsAt(event.row));
    else player.redraw();
  }

  setTempo(tempo: Tempo): void {
    const { player, sequencer } = this;
    if (isDeepStrictEqual(tempo, sequencer.tempo)) return;
    const row = sequencer.rowAt(player.clock.now());
    sequencer.tempo = tempo;
    // Under an editor's cursor the playhead is a row; otherwise it is a place in the music.
    if (player.clock.paused && this.link()?.connected) player.clock.seek(sequencer.secondsAt(row));
  }

  private advance(seconds: number): void {
    const { player, sequencer, rows } = this;
    const [row, link] = [sequencer.rowAt(seconds), this.link()];
    // With an editor the cursor is the author's; without one, going round again beats a black screen.
    const end = link?.connected || sequencer.pinned !== undefined ? undefined : sequencer.end;
    if (rows && row >= rows.to) player.seek(sequencer.secondsAt(rows.from));
    else if (!rows && end && seconds >= end) player.seek(0);
    else link?.sendRow(row);
  }
}
