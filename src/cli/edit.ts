import { AuthorModules } from "../authors/author-modules.ts";
import { readDemoFile } from "../rkt/demo/demo-file.ts";
import { catalogWith } from "../session/load-catalog.ts";
import { produceDemo } from "../session/production.ts";
import { type Live, openLive } from "./live.ts";
import type { LiveOptions } from "./options.ts";

export async function edit(path: string, options: LiveOptions): Promise<void> {
  await (await openForEditing(path, options)).run();
}

/** A demo that follows its files, ready to run. */
export async function openForEditing(path: string, options: LiveOptions): Promise<Live> {
  const file = readDemoFile(path);
  const authors = await AuthorModules.of(file.moduleFolders, { writeBindings: true, checkWrites: true });
  return openLive(produceDemo(file, catalogWith(authors, file.folder), options, ["connect=on"]), options, authors);
}
