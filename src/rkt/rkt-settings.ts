import type { Tempo } from "../../rocket/tempo.ts";
import { param, type ValuesOf } from "../module/param.ts";
import type { Schema } from "../settings/param-types.ts";
import { DEFAULT_BPM } from "../stream/stream.ts";

export { RKT_PATH } from "../settings/lineage.ts";

import { checkBpm } from "./bpm-setting.ts";

export const MAXIMUM_SCENES = 4096;
/** The value of the scene track that ends the demo. */
export const END_SCENE = 99999;
export const DEFAULT_TEMPO: Tempo = { bpm: DEFAULT_BPM, rpb: 8 };
export const DEFAULT_WEB_PORT = 54322;

const notEmpty = (text: string): string | undefined =>
  text === "" ? "it is empty. Give a value, or leave it out." : undefined;
const port = (description: string, value: number): ReturnType<typeof param.int> =>
  param.int(description, { default: value, min: 0, max: 65535, tap: false });

const params = {
  scenes: param.modules("The scenes, numbered from 0", { default: "compose", maximumItems: MAXIMUM_SCENES }),
  base: param.text("Where the tracks are: a librocket base or a .rocket file", { default: "rkt", check: notEmpty }),
  document: param.file("The editor's .rocket file, where the base is a set of track files", {
    check: (path) => (/^$|\.(rocket|xml)$/i.test(path) ? undefined : "it is not a document. Give a .rocket file."),
  }),
  bpm: param.text("Beats a minute, or those from each row on: {0: 133, 256: 160}", {
    default: `${DEFAULT_TEMPO.bpm}`,
    check: checkBpm,
  }),
  rpb: param.int("Rows a beat", { default: DEFAULT_TEMPO.rpb, min: 1, max: 4096, tap: false }),
  connect: param.bool("Connect to a Rocket editor", { default: true }),
  host: param.text("The editor's host, or ws://HOST:PORT for WebSocket", { default: "localhost", check: notEmpty }),
  port: port("The editor's port", 1338),
  expose: param.choice("Which tracks the editor is offered: one for every tap, or those in use", ["all", "keyed"]),
  listen: param.bool("Serve the scenes clients; as `connect` unless it is given", { default: true }),
  listen_address: param.text("The address that the scenes clients connect to", {
    default: "127.0.0.1",
    check: notEmpty,
  }),
  listen_port: port("The text client's port; 0 picks a free one", 54321),
  web_port: port("The web client's port; 0 picks a free one", DEFAULT_WEB_PORT),
  music: param.file("The music, which is the clock while it plays"),
  music_offset: param.float("Seconds into the music at which the demo starts", { default: 0, tap: false }),
  adaptive: param.bool("Draw smaller in a window or a page while the frame rate cannot be held", { default: true }),
};

export const rktSchema: Schema = {
  name: "rkt",
  description: "The sequencer: scenes, and a Rocket track for each of their taps",
  flag: "hermetic",
  params,
  check({ settings: { base, document } }) {
    const isTwice = document !== "" && document !== base && /\.(rocket|xml)$/i.test(String(base));
    return isTwice
      ? 'the base is a document already. Remove "document", or make the base a set of track files.'
      : undefined;
  },
};

export type RktValues = ValuesOf<typeof params>;

export interface RktSettings extends Pick<RktValues, "expose" | "adaptive" | "connect" | "host" | "port" | "listen"> {
  /** An absolute path. */
  readonly base: string;
  /** An absolute path. Undefined where there is none, or where the base is a document itself. */
  readonly document: string | undefined;
  readonly tempo: Tempo;
  readonly listenAddress: string;
  readonly listenPort: number;
  readonly webPort: number;
  /** The path is absolute. */
  readonly music: { readonly path: string; readonly offset: number } | undefined;
}
