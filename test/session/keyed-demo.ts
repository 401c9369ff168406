import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { readTracks } from "../../rocket/index.ts";
import { openForEditing } from "../../src/cli/edit.ts";
import { failureOf, runCommand } from "../../src/scenes/commands.ts";
import { parseRequest } from "../../src/scenes/parse-request.ts";
import type { Command, Reply } from "../../src/scenes/protocol.ts";
import { type KeyTable, tableOf } from "../support/fake-editor.ts";

export const SCENES = "scenes:\n  0: plasma(label=a)\n  1: moire(label=b)\n";
export const SCALE = "/scenes/a/plasma:scale";
export const SPEED = "/scenes/a/plasma:speed";
export const RINGS = "/scenes/b/moire:n_rings";

export function keyed(table: KeyTable): KeyTable {
  return Object.fromEntries(Object.entries(table).filter(([, keys]) => keys.length > 0));
}

/** The tracks with keys that a reader of a base or a document sees. */
export async function storedIn(...path: string[]): Promise<KeyTable> {
  const document = await readTracks(join(...path));
  return document ? keyed(tableOf(document.tracks)) : {};
}

/** All that tapline reports until the test ends. */
export function listenToReports(): string[] {
  const said: string[] = [];
  const spy = vi.spyOn(console, "error").mockImplementation((message) => said.push(message));
  onTestFinished(() => spy.mockRestore());
  return said;
}

/** `tapline edit` in this process, paused, with requests as a client makes them. It connects to `port` if one is given. */
export async function editDemo(folder: string, port?: number) {
  const set = ["listen=off", port === undefined ? "connect=off" : `port=${port}`];
  const live = await openForEditing(folder, { video: "mem,size=16x9,fps=30", audio: "mem", threads: 1, set });
  const [session, { player }] = [live.session!, live];
  const { sequencer } = session;
  const running = live.run();
  player.clock.setPaused(true);
  const stop = () => {
    player.stop();
    return running;
  };
  onTestFinished(stop);
  const host = { session, sequencer, player, report() {}, commandLine: () => "" };
  const ask = async (request: object): Promise<Reply> => {
    try {
      return { ok: true, ...(await runCommand(host, parseRequest({ ...request }) as Command)) };
    } catch (error) {
      return failureOf(error);
    }
  };
  return {
    ...{ session, player, stop, ask, keys: session.keyHost.keys },
    key: (track: string, row: number, value: number) => ask({ type: "key", track, row, value, curve: "step" }),
    playing: () => keyed(tableOf(sequencer.tracks)),
    text: () => readFileSync(join(folder, "demo.yaml"), "utf8"),
  };
}
