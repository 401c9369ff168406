import { parseSeed } from "../../rkt/demo/seed.ts";
import { describeUnrecorded } from "../../rkt/follow/follow-file.ts";
import { UnclearEdit } from "../../rkt/follow/questions.ts";
import { confinedCatalog } from "../../rkt/table/confined-catalog.ts";
import type { Catalog } from "../../settings/param-types.ts";
import { printSetup } from "../../settings/print.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { quoted, suggestion } from "../../support/nearest.ts";
import { listScenes, runCommand, sceneIn } from "../commands.ts";
import { describeResult } from "../describe-result.ts";
import { parseSlot } from "../parse-slot.ts";
import type { Command } from "../protocol.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { describeTaps, tapValues } from "../server/describe-scene.ts";
import { askAnswers } from "./ask-answers.ts";
import { askForScene } from "./guided-prompts.ts";
import { HangUp, type Terminal } from "./terminal.ts";

interface Call {
  readonly host: ScenesHost;
  readonly terminal: Terminal;
  /** What follows the command's name, whole and as words. */
  readonly rest: string;
  readonly words: readonly string[];
}

/** It gives a command to run, or lines to show. */
type Action = (call: Call) => Command | string[] | Promise<Command | string[]>;

const CANCELLED = ["Nothing was changed."];

const onSlot =
  (type: "remove" | "duplicate" | "pin"): Action =>
  ({ rest }) => ({ type, slot: parseSlot(rest) });

const ACTIONS = new Map<string, readonly [usage: string, help: string, action: Action]>([
  ["list", ["", "the scenes; > marks the one on show and * the pinned one", list]],
  ["show", ["N", "a scene's full settings, and its taps", show]],
  ["new", ["[SETTINGS]", "add a scene; with no settings, it asks for them", add]],
  ["edit", ["N [SETTINGS]", "replace a scene; with no settings, it asks for them", edit]],
  ["remove", ["N", "empty a slot; the others keep their numbers", onSlot("remove")]],
  ["duplicate", ["N", "copy a scene and its keys to a new slot", onSlot("duplicate")]],
  ["randomize", ["[N|new] [SEED]", "give a scene random settings, or add a random one", randomize]],
  ["transition", ["A B [STYLE]", "add a mixer from scene A to scene B", transition]],
  ["pin", ["N", "show a scene whatever the track says", onSlot("pin")]],
  ["unpin", ["", "follow the scene track again", () => ({ type: "unpin" })]],
  ["undo", ["", "take back the last edit, whoever made it", () => ({ type: "undo" })]],
  ["redo", ["", "make it again", () => ({ type: "redo" })]],
  ["follow", ["[discard]", "record in the demo file where modules moved on disk", follow]],
  ["keep", ["page|editor TRACK", "pick a side where both have changed a track", keep]],
  ["modules", ["", "the modules that a scene can use", modules]],
  ["command", ["", "the command line that plays this demo", () => ({ type: "command-line" })]],
  ["save", ["NAME", "write a demo file, for a demo that has none", ({ rest }) => ({ type: "save", name: rest })]],
  ["help", ["", "this list", help]],
  ["quit", ["", "leave; the demo plays on", () => Promise.reject(new HangUp())]],
]);

const ALIASES = new Map(Object.entries({ add: "new", set: "edit", ls: "list", "?": "help", exit: "quit" }));

/** Answers commands until the client leaves. */
export async function runTextSession(host: ScenesHost, terminal: Terminal): Promise<never> {
  await terminal.say([`tapline: ${host.session.title}. Type "help" for the commands.`]);
  for (;;) {
    const [first, rest] = splitWord(await terminal.ask("scenes> "));
    if (first === "") continue;
    const name = first.toLowerCase();
    try {
      const action = ACTIONS.get(ALIASES.get(name) ?? name)?.[2];
      if (!action) throw new InputError(`Unknown command ${quoted(first)}. ${suggestion(name, [...ACTIONS.keys()])}`);
      const outcome = await action({ host, terminal, rest, words: rest.split(/\s+/, 4).filter(Boolean) });
      await terminal.say(Array.isArray(outcome) ? outcome : await runAsking(host, terminal, outcome));
    } catch (error) {
      if (error instanceof HangUp) throw error;
      await terminal.say(`Error: ${messageOf(error)}`.split("\n"));
    }
  }
}

/** Runs a command, asking the author whatever it needs to know of where modules went. */
async function runAsking(host: ScenesHost, terminal: Terminal, command: Command): Promise<string[]> {
  try {
    return describeResult(await runCommand(host, command));
  } catch (error) {
    if (!(error instanceof UnclearEdit) || (command.type !== "set" && command.type !== "follow")) throw error;
    // The answers are about the scene as it is now.
    const scene = command.type === "set" && host.session.scenes.get(command.slot);
    const answers = await askAnswers(terminal, error.questions);
    if (!answers) return CANCELLED;
    const expected = scene ? { expected: printSetup(scene) } : {};
    return runAsking(host, terminal, { ...command, ...expected, answers: { ...command.answers, ...answers } });
  }
}

function follow({ rest }: Call): Command {
  if (rest !== "" && rest !== "discard") throw new InputError('Type "follow" or "follow discard".');
  return { type: "follow", discard: rest === "discard" };
}

function splitWord(line: string): [word: string, rest: string] {
  const end = line.search(/\s|$/);
  return [line.slice(0, end), line.slice(end).trim()];
}

function list({ host }: Call): string[] {
  const { session, sequencer, player } = host;
  const current = sequencer.slotAt(player.clock.now());
  const lines = listScenes(host).map(({ slot, settings }) => {
    return `${slot === sequencer.pinned ? "*" : slot === current ? ">" : " "} ${slot}: ${settings}`;
  });
  if (lines.length === 0) lines.push('There are no scenes. Type "new" to add one.');
  if (session.unrecorded) lines.push(`${describeUnrecorded(session.unrecorded)} Type "follow" to record them.`);
  return session.problem ? [...lines, ...`Not reloaded: ${session.problem}`.split("\n")] : lines;
}

function show({ host, rest }: Call): string[] {
  const slot = parseSlot(rest);
  const scene = host.sequencer.scenes.get(slot);
  const values = tapValues(scene, host.player.clock.now());
  const taps = describeTaps(scene).map(({ path, track, driver }) => `  ${track} = ${values[path]} (${driver})`);
  return [`${slot}: ${printSetup(sceneIn(host, slot), true)}`, ...taps];
}

async function add({ host, terminal, rest }: Call): Promise<Command | string[]> {
  const settings = rest || (await askForScene(terminal, { catalog: clientCatalog(host) }));
  return settings === undefined ? CANCELLED : { type: "add", settings };
}

async function edit({ host, terminal, rest }: Call): Promise<Command | string[]> {
  const [number, given] = splitWord(rest);
  const slot = parseSlot(number);
  if (given) return { type: "set", slot, settings: given };
  const current = sceneIn(host, slot);
  const settings = await askForScene(terminal, { catalog: clientCatalog(host) }, current);
  return settings === undefined ? CANCELLED : { type: "set", slot, settings, expected: printSetup(current) };
}

function randomize({ words: [slot = "new", seed] }: Call): Command {
  return {
    type: "randomize",
    slot: slot === "new" ? undefined : parseSlot(slot),
    seed: seed === undefined ? undefined : parseSeed(seed, "randomize"),
  };
}

function transition({ words: [from = "", to = "", style] }: Call): Command {
  return { type: "transition", from: parseSlot(from), to: parseSlot(to), style };
}

function keep({ rest }: Call): Command {
  const [side, track] = splitWord(rest);
  if (side === "page" || side === "editor") return { type: "resolve", track, keep: side };
  throw new InputError('Type "keep page TRACK" or "keep editor TRACK".');
}

function modules({ host }: Call): string[] {
  return host.sequencer.stage.catalog.all().map(({ name, description }) => `  ${name.padEnd(12)} ${description}`);
}

function help(): string[] {
  return Array.from(ACTIONS, ([name, [usage, about]]) => `  ${`${name} ${usage}`.padEnd(26)}${about}`);
}

/** Each answer to a prompt is resolved, which reads the shader that it names. */
function clientCatalog({ sequencer, session }: ScenesHost): Catalog {
  return confinedCatalog(sequencer.stage.catalog, session.demo.folder, session.scenes.values());
}
