import type { Module } from "../module/define-module.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { type Bundle, parseBundle } from "./bundle.ts";
import type { BundleOptions, Inputs } from "./bundle-module.ts";
import { evaluateModule } from "./evaluate-module.ts";
import { moduleFilesIn, readSource, shownPath } from "./module-files.ts";

export interface LoadedModule {
  readonly file: string;
  readonly module: Module;
  readonly bundle: Bundle;
}

interface FileState {
  readonly inputs: Inputs;
  /** The last good version; undefined for a helper file. */
  readonly loaded: LoadedModule | undefined;
  readonly problem?: string;
}

const EXPORTS_DEFAULT = /\bexport\s+default\b|\bexport\s*\{[^}]*\bdefault\b/;
const DECLARES_MODULE = /^(export\s+)?(const\s+\w+\s*=\s*)?defineModule\(/m;

/** The modules in an author's folders. A file that has not changed keeps its module, and a broken one its last. */
export class AuthorModules {
  modules: readonly LoadedModule[] = [];
  /** What the last `load` found wrong, each with its file and line. */
  problems: readonly string[] = [];
  private files = new Map<string, FileState>();

  constructor(private readonly options: BundleOptions = {}) {}

  /** Throws an InputError for the first problem. */
  static async of(folders: readonly string[], options?: BundleOptions): Promise<AuthorModules> {
    const authors = new AuthorModules(options);
    await authors.load(folders);
    if (authors.problems[0] !== undefined) throw new InputError(authors.problems[0]);
    return authors;
  }

  /** Every file that went into the modules. Some may lie outside the folders. */
  get sources(): string[] {
    return [...this.files.values()].flatMap(({ inputs }) => [...inputs.keys()]);
  }

  /** Reads the folders again. Throws, changing nothing, only where one of them cannot be listed. */
  async load(folders: readonly string[]): Promise<void> {
    const found = [...new Set(folders)].flatMap((folder) => moduleFilesIn(folder).map((file) => ({ file, folder })));
    const states = found.map(async ({ file, folder }) => [file, await this.loadFile(file, folder)] as const);
    this.files = new Map(await Promise.all(states));
    const problems = [...this.files.values()].flatMap(({ problem }) => problem ?? []);
    const running = new Set(this.modules.map(({ file }) => file));
    const all = [...this.files.values()].flatMap(({ loaded }) => loaded ?? []);
    const byName = new Map<string, LoadedModule>();
    // A copied file must not displace the module that is running.
    for (const loaded of all.sort((a, b) => Number(running.has(b.file)) - Number(running.has(a.file)))) {
      const { name } = loaded.module;
      const twin = byName.get(name.toLowerCase());
      if (twin) problems.push(`${shownPath(loaded.file)}: ${shownPath(twin.file)} is named "${name}" too. Rename one.`);
      else byName.set(name.toLowerCase(), loaded);
    }
    this.modules = [...byName.values()];
    this.problems = problems;
  }

  private async loadFile(file: string, folder: string): Promise<FileState> {
    const old = this.files.get(file);
    const inputs: Inputs = new Map();
    try {
      // A failure may be for want of a file that is not among the inputs, so it is always tried again.
      if (old && !old.problem && [...old.inputs].every(([path, text]) => readSource(path) === text)) return old;
      const source = readSource(file) ?? "";
      inputs.set(file, source);
      const bundle = parseBundle(source, file) ?? (await this.bundle(source, file, folder, inputs));
      if (old?.loaded && old.loaded.bundle.code === bundle?.code && old.loaded.bundle.map === bundle.map) {
        return { inputs, loaded: old.loaded };
      }
      const module = bundle && evaluateModule(bundle, file, folder);
      return { inputs, loaded: module && { file, module, bundle } };
    } catch (error) {
      return { inputs: new Map([...(old?.inputs ?? []), ...inputs]), loaded: old?.loaded, problem: messageOf(error) };
    }
  }

  /** Undefined for a file that cannot hold a module, which is left to those that import it. */
  private async bundle(source: string, file: string, folder: string, inputs: Inputs): Promise<Bundle | undefined> {
    if (EXPORTS_DEFAULT.test(source)) {
      return (await import("./bundle-module.ts")).bundleModule(file, folder, inputs, this.options);
    }
    const declaration = DECLARES_MODULE.exec(source);
    if (!declaration) return undefined;
    const line = source.slice(0, declaration.index).split("\n").length;
    throw new InputError(
      `${shownPath(file)}:${line}: the module is not exported. Write "export default defineModule(".`,
    );
  }
}
