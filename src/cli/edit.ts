import { AuthorModules } from "../authors/author-modules.ts";
import { type DemoFile, readDemoFile } from "../rkt/demo/demo-file.ts";
import type { Catalog } from "../settings/param-types.ts";
import { HotReload } from "./live/hot-reload.ts";
import { LiveSession } from "./live/live-session.ts";
import { catalogWith } from "./load-catalog.ts";
import type { LiveOptions } from "./options.ts";
import { type DemoProduction, produceDemo } from "./production.ts";

export async function edit(path: string, options: LiveOptions): Promise<void> {
  await (await openForEditing(path, options)).run();
}

/** A session that follows the demo's files, ready to run. */
export async function openForEditing(path: string, options: LiveOptions): Promise<LiveSession> {
  const produce = (file: DemoFile, catalog: Catalog): DemoProduction =>
    produceDemo(file, catalog, options, ["connect=on"]);
  const file = readDemoFile(path);
  const authors = await AuthorModules.of(file.moduleFolders, { writeBindings: true, checkWrites: true });
  const production = produce(file, catalogWith(authors));
  const session = await LiveSession.open(production, options, { reloads: true });
  const [{ sequencer }, table] = [session, await session.openTable()];
  if (sequencer && table) await HotReload.start({ session, sequencer, table, authors, file, production, produce });
  return session;
}
