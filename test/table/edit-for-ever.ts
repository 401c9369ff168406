// Edits the demo given as an argument until it is killed, printing the number of each edit that has returned.
import { writeSync } from "node:fs";
import { createRenderer } from "../../src/render/create-renderer.ts";
import { loadDemo } from "../../src/session/production.ts";
import { openTable } from "./open-table.ts";

const { table } = await openTable(await loadDemo(process.argv[2]!, {}), createRenderer(1));
for (let edit = 1; ; edit++) {
  table.replace(0, `moire(rings=${edit})`);
  writeSync(1, `${edit}\n`);
}
