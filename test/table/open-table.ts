import { TrackSet } from "../../rocket/track-set.ts";
import type { Renderer } from "../../src/render/renderer.ts";
import { WriterLock } from "../../src/rkt/lock/writer-lock.ts";
import type { Edit } from "../../src/session/edits/edit.ts";
import { createStage, sequence } from "../../src/session/open-show.ts";
import { Player } from "../../src/session/player.ts";
import type { DemoProduction } from "../../src/session/production.ts";
import { Session } from "../../src/session/session.ts";
import { printSetup } from "../../src/settings/print.ts";
import { openVideo } from "../../src/video/open-video.ts";

/** A session with nothing connected and nothing watched, and a short way to make each edit of its scenes. */
export async function openTable(production: DemoProduction, renderer: Renderer) {
  const sequencer = sequence(production, createStage(production, renderer), new TrackSet());
  const video = await openVideo({ kind: "mem" }, { title: "", report() {}, onCommand() {} });
  const player = new Player(sequencer, video);
  const session = await Session.open({ production, sequencer, player, lock: new WriterLock("a test") });
  const edit = (edit: Edit) => session.edit([edit]);
  const table = Object.assign(session, {
    add: (settings: string) => edit({ type: "add", settings }),
    replace: (slot: number, settings: string) => edit({ type: "set", slot, settings }),
    remove: (slot: number) => edit({ type: "remove", slot }),
    duplicate: (slot: number) => edit({ type: "duplicate", slot }),
    randomize: (slot: number | undefined, seed?: number) => edit({ type: "randomize", slot, seed }),
    undo: () => session.travel("undo"),
    redo: () => session.travel("redo"),
  });
  return { table, sequencer };
}

export function listed(table: Pick<Session, "scenes">): Record<number, string> {
  return Object.fromEntries([...table.scenes].map(([slot, setup]) => [slot, printSetup(setup)]));
}
