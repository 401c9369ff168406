import { TrackSet } from "../../rocket/track-set.ts";
import { createStage, sequence } from "../../src/cli/open-show.ts";
import type { DemoProduction } from "../../src/cli/production.ts";
import type { Renderer } from "../../src/render/renderer.ts";
import { ScenesTable } from "../../src/rkt/table/scenes-table.ts";
import { printSetup } from "../../src/settings/print.ts";

export function openTable(production: DemoProduction, renderer: Renderer, tracks = new TrackSet()) {
  const sequencer = sequence(production, createStage(production, renderer), tracks);
  return { table: new ScenesTable(sequencer, production.demo), sequencer };
}

export function listed(table: Pick<ScenesTable, "scenes">): Record<number, string> {
  return Object.fromEntries([...table.scenes].map(([slot, setup]) => [slot, printSetup(setup)]));
}
