import { UnclearEdit } from "../rkt/follow/questions.ts";
import { isTransition } from "../rkt/is-transition.ts";
import { ConflictError } from "../session/edits/scene-edits.ts";
import { printSetup } from "../settings/print.ts";
import type { Setup } from "../settings/setup.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { detectTempoOf } from "./detect-tempo-of.ts";
import { listMusicFiles, listTransitionFiles } from "./list-files.ts";
import type { Command, Failure, Result, SceneEntry } from "./protocol.ts";
import type { ScenesHost } from "./scenes-host.ts";

export function failureOf(error: unknown): Failure {
  if (error instanceof UnclearEdit)
    return { ok: false, kind: "question", error: error.message, questions: error.questions };
  const kind = error instanceof ConflictError ? "conflict" : error instanceof InputError ? "input" : "failure";
  return { ok: false, kind, error: messageOf(error) };
}

export function listScenes({ session }: ScenesHost): SceneEntry[] {
  return Array.from(session.scenes, ([slot, setup]) => ({
    slot,
    module: setup.schema.name,
    label: setup.label,
    settings: printSetup(setup),
    ...(isTransition(setup) && { transition: true }),
  }));
}

export function sceneIn({ session }: ScenesHost, slot: number): Setup {
  const setup = session.scenes.get(slot);
  if (!setup) throw new InputError(`There is no scene ${slot}. List the scenes to see their numbers.`);
  return setup;
}

/** Does what a client asks, the same for every kind of client. When it resolves, an edit is on the disk and playing. */
export async function runCommand(host: ScenesHost, command: Command): Promise<Result> {
  const { session, player } = host;
  switch (command.type) {
    case "list":
      return { scenes: listScenes(host) };
    case "pin":
      session.pin(command.slot);
      return { slot: command.slot, message: `Pinned scene ${command.slot}.` };
    case "unpin":
      session.pin(undefined);
      return { message: "Following the scene track." };
    case "undo":
    case "redo":
      return whenSettled(host, () => session.travel(command.type as "undo" | "redo"));
    case "command-line":
      return { commandLine: host.commandLine() };
    case "save":
      session.saveAs(command.name);
      return { message: `Saved ${session.file}. Edits go to it from now on.` };
    case "play":
    case "pause":
      player.clock.setPaused(command.type === "pause");
      return { message: command.type === "pause" ? "Paused." : "Playing." };
    case "seek":
      player.seek(command.seconds);
      return { message: `At ${command.seconds.toFixed(3)} s.` };
    case "loop": {
      const { from, to } = command;
      if ((from === undefined) !== (to === undefined)) throw new InputError('loop: give "from" and "to", or neither.');
      session.playhead.loop = from === undefined || to === undefined ? undefined : { from, to };
      return { message: to === undefined ? "Not looping." : `Looping from row ${from} to row ${to}.` };
    }
    case "expose":
      session.expose(command.track);
      return { message: `The editor is offered ${command.track}.` };
    case "follow":
      return whenSettled(host, () => session.settleMoves(command));
    case "resolve":
      await session.resolve(command.track, command.keep);
      return { message: `Kept the ${command.keep}'s keys in ${command.track}.` };
    case "detect-tempo":
      return detectTempoOf(host, command.near);
    case "music-files":
      return { files: listMusicFiles(session.demo.folder) };
    case "transition-files":
      return { files: listTransitionFiles(session.demo.folder) };
    default: {
      const edits = command.type === "batch" ? command.edits : [command];
      for (const edit of edits) {
        const music = edit.type === "configure" && edit.music?.trim();
        if (music) await session.checkMusic(music);
      }
      return whenSettled(host, () => session.edit(edits, command.gesture));
    }
  }
}

/** An edit neither meets a base that is being replaced, nor is answered before the music that it names is playing. */
async function whenSettled({ session }: ScenesHost, edit: () => Result): Promise<Result> {
  await session.settled();
  const result = edit();
  await session.settled();
  return result;
}
