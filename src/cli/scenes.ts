import type { Command } from "commander";
import { parseSeed } from "../rkt/demo/seed.ts";
import { readAnswers } from "../rkt/follow/questions.ts";
import { DEFAULT_WEB_PORT } from "../rkt/rkt-settings.ts";
import { describeResult, printable } from "../scenes/describe-result.ts";
import { parseSlot } from "../scenes/parse-slot.ts";
import type { Command as ScenesCommand } from "../scenes/protocol.ts";
import type { DemoAddress } from "../scenes/send-command.ts";
import { examples, subcommandsOf } from "./declare-command.ts";
import { wholeNumberUpTo } from "./options.ts";

const ADD = 'add "moire(rings=sin(beats=4, min=10, max=40))"';
const SET = 'set 1 "compose(layers=[plasma, moire])"';
const TRANSITION = "transition 0 1 --style dissolve";
const EXAMPLES = ["list --json", ADD, SET, TRANSITION, "--port 8000 undo"].map((line) => `scenes ${line}`);

interface Answering {
  readonly answer?: readonly string[];
}

/** Declares `tapline scenes`, which edits a running demo through its web port. */
export function registerScenes(program: Command): void {
  const scenes = program
    .command("scenes")
    .description("edit the scenes of a running demo")
    .enablePositionalOptions(false)
    .option("--port <web_port>", "the demo's web port", wholeNumberUpTo(65535), DEFAULT_WEB_PORT)
    .option("--host <address>", "the demo's address", "127.0.0.1")
    .option("--token <token>", "the token of a demo that is open to the network (default: $TAPLINE_TOKEN)")
    .option("--json", "print the result as JSON")
    .addHelpText("after", examples(...EXAMPLES));
  const send = async (command: ScenesCommand): Promise<void> => {
    const { json, token = process.env.TAPLINE_TOKEN, ...address } = scenes.opts<DemoAddress & { json?: boolean }>();
    const result = await (await import("../scenes/send-command.ts")).sendCommand({ ...address, token }, command);
    const data = result.scenes?.map(({ slot, settings }) => ({ slot, settings })) ?? result;
    for (const line of json ? [JSON.stringify(data)] : describeResult(result)) console.log(printable(line));
  };
  const command = subcommandsOf(scenes);

  command("list", "print each scene's number and settings", "list --json").action(() => send({ type: "list" }));
  command("add <settings>", "add a scene in a new slot", ADD).action((settings: string) =>
    send({ type: "add", settings }),
  );
  const answering = (usage: string, description: string, ...uses: string[]): Command =>
    command(usage, description, ...uses).option(
      "--answer <from=to...>",
      "the path that a module has now, or none, where tapline asks",
    );
  answering("set <n> <settings>", "replace a scene", SET).action(
    (slot: string, settings: string, { answer = [] }: Answering) =>
      send({ type: "set", slot: parseSlot(slot), settings, answers: readAnswers(answer) }),
  );
  answering("follow", "record in the demo file where modules moved while it was edited on disk")
    .option("--discard", "forget the moves, and go by the file as it is")
    .action(({ answer = [], discard }: Answering & { discard?: boolean }) =>
      send({ type: "follow", answers: readAnswers(answer), discard }),
    );
  for (const [type, description] of [
    ["remove", "empty a slot; the others keep their numbers"],
    ["duplicate", "copy a scene and its keys to a new slot"],
    ["pin", "show a scene whatever the track says"],
  ] as const) {
    command(`${type} <n>`, description, `${type} 1`).action((slot: string) => send({ type, slot: parseSlot(slot) }));
  }
  command("unpin", "follow the scene track again").action(() => send({ type: "unpin" }));
  command("randomize [n]", "give a scene random settings, or add a random one", "randomize 1 --seed 0x2a")
    .option("--seed <hex>", "the same seed gives the same settings")
    .action((slot: string | undefined, { seed }: { seed?: string }) =>
      send({
        type: "randomize",
        slot: slot === undefined ? undefined : parseSlot(slot),
        seed: seed === undefined ? undefined : parseSeed(seed, "--seed"),
      }),
    );
  command("transition <a> <b>", "add a mixer from one scene to another", TRANSITION)
    .option("--style <style>", "the mixer's style (default: blend)")
    .action((from: string, to: string, { style }: { style?: string }) =>
      send({ type: "transition", from: parseSlot(from), to: parseSlot(to), style }),
    );
  command("undo", "take back the last edit").action(() => send({ type: "undo" }));
  command("redo", "make the last undone edit again").action(() => send({ type: "redo" }));
}
