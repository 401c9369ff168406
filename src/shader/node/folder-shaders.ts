import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { decodeText } from "../../../rocket/decode-text.ts";
import type { Setup } from "../../settings/setup.ts";
import { errorCode, InputError, messageOf, NoGraphics, type TaplineError } from "../../support/errors.ts";
import { stampOf } from "../../support/file-stamp.ts";
import { packagePath } from "../../support/package-path.ts";
import type { Graphics, ShaderHost } from "../graphics.ts";
import type { readShader } from "../reading/read-shader.ts";
import { shaderFilesOf } from "../shader-files-of.ts";
import { shaderModule } from "../shader-module.ts";
import type { ShaderSource } from "../shader-source.ts";
import type { ProcessGraphics } from "./process-graphics.ts";

/** Other files are not kept waiting for a shader longer than this. */
const WAIT_MILLISECONDS = 400;
const MAXIMUM_BYTES = 4 * 2 ** 20;

/** What came of reading a shader, and the state of every file that was looked for. */
interface Version {
  readonly stamps: ReadonlyMap<string, string>;
  readonly source?: ShaderSource;
  readonly error?: InputError | TaplineError;
}

const byFolder = new Map<string, FolderShaders>();
let graphics: Promise<ProcessGraphics> | undefined;

/** The shaders of a demo's folder, run on this machine's OpenGL. */
export class FolderShaders implements ShaderHost {
  /** Grows whenever `reload` takes in a new version. */
  revision = 0;
  private readonly latest = new Map<string, Version>();
  /** What scenes are playing. A newer version replaces it only once `reload` has seen it work. */
  private readonly playing = new Map<string, ShaderSource>();
  /** Newer versions that are being compiled. A still newer one stops that. */
  private readonly trials = new Map<string, { version: Version; stop: AbortController; hasPassed: boolean }>();

  /** The `shader` module for this folder's demos. */
  readonly module = shaderModule(this);

  private constructor(private readonly folder: string) {}

  /** The same one each time, so that scenes whose shaders have not changed count as the same. */
  static of(folder: string): FolderShaders {
    const shaders = byFolder.get(resolve(folder)) ?? new FolderShaders(resolve(folder));
    byFolder.set(shaders.folder, shaders);
    return shaders;
  }

  /** Every file that a shader has read or has missed. */
  get paths(): string[] {
    return [...this.latest.values()].flatMap(({ stamps }) => [...stamps.keys()]);
  }

  /** `check` throws for a file that must not be looked at. It is asked before the disk is. */
  read(file: string, check?: (file: string) => void): ShaderSource {
    if (check) this.checkFiles(file, check);
    const { source, error } = this.playing.has(file) ? { source: this.playing.get(file) } : this.versionOf(file);
    if (!source) throw error;
    return source;
  }

  openGraphics(): Promise<Graphics> {
    return openProcessGraphics();
  }

  /** Has the shaders of these scenes keep their versions. */
  keep(scenes: readonly Setup[]): void {
    const files = scenes.flatMap(shaderFilesOf);
    for (const file of this.playing.keys()) {
      if (files.includes(file)) continue;
      this.playing.delete(file);
      this.stopTrial(file);
    }
    for (const file of files) {
      const source = this.playing.get(file) ?? this.latest.get(file)?.source;
      if (source) this.playing.set(file, source);
    }
  }

  /**
   * Takes in each kept shader that has changed and still runs, and then throws for the first that does not. It does not
   * wait for a slow compile, but calls `onLate` when that has ended, and must then be called again.
   */
  async reload(onLate: () => void): Promise<void> {
    const waits: Promise<unknown>[] = [];
    for (const [file, playing] of this.playing) {
      const version = this.versionOf(file);
      if (this.trials.get(file)?.version === version) continue;
      this.stopTrial(file);
      if (version.source && version.source !== playing) waits.push(this.tryOut(file, version, version.source));
    }
    const all = Promise.all(waits);
    if ((await Promise.race([all, sleep(WAIT_MILLISECONDS, "late", { ref: false })])) === "late") void all.then(onLate);
    for (const [file, { version, hasPassed }] of this.trials) {
      if (!hasPassed || !version.source) continue;
      this.playing.set(file, version.source);
      this.trials.delete(file);
      this.revision++;
    }
    const failure = [...this.playing.keys()].map((file) => this.latest.get(file)?.error).find(Boolean);
    if (failure) throw failure;
  }

  /** Reads a shader afresh and keeps nothing, since a version that is known may hold the lines of a refused file. */
  private checkFiles(file: string, check: (file: string) => void): void {
    const refusals: unknown[] = [];
    const checked = (name: string): string => {
      try {
        check(name);
      } catch (error) {
        refusals.push(error);
        throw error;
      }
      return resolve(this.folder, name);
    };
    try {
      loadReader()(file, { readText: (name) => readText(checked(name)), exists: (name) => existsSync(checked(name)) });
    } catch {
      // Any other fault is for the reading proper to report.
    }
    if (refusals.length > 0) throw refusals[0];
  }

  private stopTrial(file: string): void {
    this.trials.get(file)?.stop.abort();
    this.trials.delete(file);
  }

  private async tryOut(file: string, version: Version, source: ShaderSource): Promise<void> {
    const trial = { version, stop: new AbortController(), hasPassed: false };
    this.trials.set(file, trial);
    try {
      await (await openProcessGraphics()).tryOut({ source, images: {} }, trial.stop.signal);
      trial.hasPassed = true;
    } catch (error) {
      trial.hasPassed = error instanceof NoGraphics;
      if (trial.hasPassed || trial.stop.signal.aborted || this.latest.get(file) !== version) return;
      this.latest.set(file, { stamps: version.stamps, error: error as TaplineError });
    }
  }

  private versionOf(file: string): Version {
    const known = this.latest.get(file);
    if (known && [...known.stamps].every(([path, stamp]) => stampOf(path) === stamp)) return known;
    const stamps = new Map<string, string>();
    const noted = (name: string): string => {
      const path = resolve(this.folder, name);
      stamps.set(path, stampOf(path));
      return path;
    };
    let version: Version;
    try {
      const files = {
        readText: (name: string) => readText(noted(name)),
        exists: (name: string) => existsSync(noted(name)),
      };
      version = { stamps, source: loadReader()(file, files) };
    } catch (error) {
      version = { stamps, error: new InputError(messageOf(error)) };
    }
    this.latest.set(file, version);
    return version;
  }
}

function openProcessGraphics(): Promise<ProcessGraphics> {
  graphics ??= import("./process-graphics.ts").then(({ ProcessGraphics }) => new ProcessGraphics());
  return graphics;
}

/** Settings are resolved without waiting, so the reader is a bundle of its own that can be loaded at once. */
function loadReader(): typeof readShader {
  return (createRequire(import.meta.url)(packagePath("dist", "shader-reader.cjs")) as { readShader: typeof readShader })
    .readShader;
}

function readText(path: string): string {
  try {
    const status = statSync(path);
    if (!status.isFile()) throw new Error("it is not a file");
    if (status.size > MAXIMUM_BYTES) throw new Error(`it is past the limit of ${MAXIMUM_BYTES / 2 ** 20} MiB`);
    return decodeText(readFileSync(path));
  } catch (error) {
    throw errorCode(error) === "ENOENT" ? new Error("there is no such file") : error;
  }
}
