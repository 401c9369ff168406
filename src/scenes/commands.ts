import { printSeed } from "../rkt/demo/seed.ts";
import { printSetup } from "../settings/print.ts";
import type { Setup } from "../settings/setup.ts";
import { InputError, messageOf } from "../support/errors.ts";
import type { Command, Failure, Result, SceneEntry } from "./protocol.ts";
import type { ScenesHost } from "./scenes-host.ts";
import { addTransition } from "./transition.ts";

class ConflictError extends InputError {}

export function failureOf(error: unknown): Failure {
  const kind = error instanceof ConflictError ? "conflict" : error instanceof InputError ? "input" : "failure";
  return { ok: false, kind, error: messageOf(error) };
}

export function listScenes({ table }: ScenesHost): SceneEntry[] {
  return Array.from(table.scenes, ([slot, setup]) => ({
    slot,
    module: setup.schema.name,
    label: setup.label,
    settings: printSetup(setup),
  }));
}

export function sceneIn({ table }: ScenesHost, slot: number): Setup {
  const setup = table.scenes.get(slot);
  if (!setup) throw new InputError(`There is no scene ${slot}. List the scenes to see their numbers.`);
  return setup;
}

/** Does what a client asks, the same for every kind of client. When it returns, an edit is in the demo file. */
export function runCommand(host: ScenesHost, command: Command): Result {
  const { table, player } = host;
  if ("expected" in command && command.expected !== undefined && command.slot !== undefined) {
    if (printSetup(sceneIn(host, command.slot)) !== command.expected) {
      throw new ConflictError(
        `Scene ${command.slot} was changed elsewhere, so this edit was not made. Look at it again.`,
      );
    }
  }
  switch (command.type) {
    case "list":
      return { scenes: listScenes(host) };
    case "add": {
      const edit = table.add(command.settings);
      return { ...edit, message: `Added scene ${edit.slot}.` };
    }
    case "set":
      return { ...table.replace(command.slot, command.settings), message: `Replaced scene ${command.slot}.` };
    case "remove":
      return { ...table.remove(command.slot), message: `Removed scene ${command.slot}.` };
    case "duplicate": {
      const edit = table.duplicate(command.slot);
      return { ...edit, message: `Copied scene ${command.slot} to scene ${edit.slot}.` };
    }
    case "randomize": {
      const edit = table.randomize(command.slot, command.seed);
      return { ...edit, message: `Randomized scene ${edit.slot} with seed ${printSeed(edit.seed ?? 0)}.` };
    }
    case "transition":
      return addTransition(host, command);
    case "pin":
      table.pin(command.slot);
      return { slot: command.slot, message: `Pinned scene ${command.slot}.` };
    case "unpin":
      table.pin(undefined);
      return { message: "Following the scene track." };
    case "undo":
      return { ...table.undo(), message: "Undid the last edit." };
    case "redo":
      return { ...table.redo(), message: "Redid the edit." };
    case "command-line":
      return { commandLine: host.commandLine() };
    case "save":
      table.saveAs(command.name);
      return { message: `Saved ${table.file}. Edits go to it from now on.` };
    case "play":
    case "pause":
      player.clock.setPaused(command.type === "pause");
      return { message: command.type === "pause" ? "Paused." : "Playing." };
    case "seek":
      player.seek(command.seconds);
      return { message: `At ${command.seconds.toFixed(3)} s.` };
    default:
      throw new InputError(`Unknown request "${command.type}".`);
  }
}
