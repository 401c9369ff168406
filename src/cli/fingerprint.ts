import { createHash, type Hash } from "node:crypto";
import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import type { Module } from "../module/define-module.ts";
import type { Show } from "../module/show.ts";
import { Sequencer } from "../rkt/sequencer.ts";
import type { Production } from "../session/production.ts";
import { printSetup } from "../settings/print.ts";
import { filesOf } from "../settings/setup.ts";
import { filesAt } from "../support/picture-sequence.ts";

/** A digest of what decides a production's pixels. It is the same on every machine, wherever the files are. */
export async function fingerprintOf(production: Production, show: Show): Promise<string> {
  const { demo, seed } = production;
  const scenes = demo ? [...demo.scenes].sort(([a], [b]) => a - b) : [[0, production.setup] as const];
  const tracks = show instanceof Sequencer ? [...show.tracks].filter((track) => track.size > 0) : [];
  const hash = createHash("sha256").update(JSON.stringify([seed, demo?.settings.tempo, demo?.settings.music?.offset]));
  for (const schema of production.catalog.all()) hash.update((schema as Module).authored?.digest ?? "");
  for (const [slot, setup] of scenes) {
    hash.update(`${slot}:${printSetup(setup, true)}\n`);
    for (const file of filesOf(setup).flatMap((path) => filesAt(resolve(demo?.folder ?? "", path)))) {
      await addFile(hash, file).catch(() => hash.update("missing"));
    }
  }
  for (const track of tracks.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    hash.update(JSON.stringify([track.name, track.keys()]));
  }
  return hash.digest("hex").slice(0, 16);
}

/** A part at a time, since a clip may be larger than the memory. */
async function addFile(hash: Hash, path: string): Promise<void> {
  for await (const part of createReadStream(path)) hash.update(part);
}
