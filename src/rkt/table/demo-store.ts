import { closeSync, openSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { decodeText } from "../../../rocket/decode-text.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { writeFileAtomically } from "../../../rocket/write-file-atomically.ts";
import { errorCode, InputError, messageOf } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { type DemoFile, parseDemoFile, type Written } from "../demo/demo-file.ts";
import { type FilePatch, patched } from "./file-patch.ts";
import { spliceScene } from "./splice-scene.ts";
import { spliceSetting } from "./splice-setting.ts";
import { encodingOf } from "./text-encoding.ts";

/** A demo file as it was at one moment. */
export interface Version {
  readonly bytes: Uint8Array;
  readonly source: string;
  readonly file: DemoFile;
}

/** The new text of some scenes and settings. Undefined removes one. */
export interface FileChange {
  readonly scenes: readonly { readonly name: number; readonly after?: string | undefined }[];
  readonly settings: readonly { readonly name: string; readonly after?: string | undefined }[];
  readonly patches: readonly FilePatch[];
}

/** All that a file says, without the lines that it says it on. */
interface Meaning {
  readonly scenes: Map<number, string>;
  readonly settings: Map<string, string>;
}

/** Reads and writes a demo file that others may be editing too. Every failure is an InputError. */
export class DemoStore {
  private last: Version | undefined;

  constructor(readonly path: string) {}

  /** Writes a new demo file in a folder. It never replaces a file or follows a link. */
  static create(folder: string, name: string, source: string): DemoStore {
    if (!/^[^.\s/\\:*?"<>|\p{Cc}][^/\\:*?"<>|\p{Cc}]*\.yaml$/u.test(name)) {
      throw new InputError(`${quoted(name)} cannot be the demo file. Give a name with no folder, such as demo.yaml.`);
    }
    const path = join(folder, name);
    try {
      closeSync(openSync(path, "wx"));
    } catch (error) {
      const exists = errorCode(error) === "EEXIST";
      throw exists ? new InputError(`${path} exists already. Give another name.`) : cannotWrite(path, error);
    }
    try {
      writeFileAtomically(path, source);
    } catch (error) {
      rmSync(path, { force: true });
      throw cannotWrite(path, error);
    }
    return new DemoStore(relative("", path));
  }

  /** What is on the disk now. The same content gives the same object. */
  read(): Version {
    const bytes = this.readBytes();
    if (!this.last || Buffer.compare(bytes, this.last.bytes) !== 0) this.last = this.parse(bytes);
    return this.last;
  }

  /** A version with some scenes and settings changed. Patches that fit it give their exact bytes. */
  changed(version: Version, { scenes, settings, patches }: FileChange): Version {
    const exact = patches.length > 0 ? patched(version.bytes, patches) : undefined;
    if (exact) return this.parse(exact);
    let next = version;
    for (const { name, after } of scenes) next = this.withScene(next, name, after);
    for (const { name, after } of settings) next = this.withSetting(next, name, after);
    return next;
  }

  /** A version with one scene set or removed. */
  withScene(version: Version, slot: number, settings: string | undefined): Version {
    const wanted = meaningOf(version.file);
    setOrDelete(wanted.scenes, slot, settings);
    const next = this.spliced(version, wanted, (source, ascii) => spliceScene(source, slot, settings, ascii));
    if (next) return next;
    const remedy = 'Write the scenes under "scenes:", one "NUMBER: SETTINGS" to a line.';
    throw new InputError(`${this.path}: scene ${slot} cannot be changed without disturbing the rest. ${remedy}`);
  }

  /** A version with one setting given or removed. */
  withSetting(version: Version, name: string, text: string | undefined): Version {
    const wanted = meaningOf(version.file);
    setOrDelete(wanted.settings, name, text);
    const next = this.spliced(version, wanted, (source, ascii) => spliceSetting(source, name, text, ascii));
    if (next) return next;
    throw new InputError(`${this.path}: "${name}" cannot be changed without disturbing the rest. Change it by hand.`);
  }

  /** Replaces the file durably, unless it has stopped being `previous`. */
  write(next: Version, previous: Version): void {
    try {
      writeFileAtomically(this.path, next.bytes, () => {
        if (Buffer.compare(this.readBytes(), previous.bytes) === 0) return;
        throw new InputError(`${this.path} was saved by another program just now. Try again.`);
      });
    } catch (error) {
      throw error instanceof InputError ? error : cannotWrite(this.path, error);
    }
    this.last = next;
  }

  /** The new text is read back, and is undefined unless it means what is wanted. */
  private spliced(
    { bytes, source }: Version,
    wanted: Meaning,
    splice: (source: string, ascii: boolean) => string,
  ): Version | undefined {
    const encoding = encodingOf(bytes, source);
    if (!encoding) throw new InputError(`${this.path} mixes encodings, so an edit would damage it. Save it as UTF-8.`);
    // Characters are escaped only where the file's code page lacks them.
    for (const ascii of encoding.unicode ? [false] : [false, true]) {
      try {
        const text = splice(source.replace(/\r(?!\n)/g, "\n"), ascii);
        // YAML knows no lines that end in a carriage return alone.
        const next = this.parse(
          encoding.encode(source.includes("\r") && !source.includes("\n") ? text.replaceAll("\n", "\r") : text),
        );
        if (isDeepStrictEqual(meaningOf(next.file), wanted)) return next;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return undefined;
  }

  private readBytes(): Uint8Array {
    let bytes: Uint8Array | undefined;
    try {
      bytes = readLimitedFile(this.path);
    } catch (error) {
      throw new InputError(messageOf(error));
    }
    if (!bytes) throw new InputError(`${this.path}: the demo file is gone. Put it back.`);
    return bytes;
  }

  private parse(bytes: Uint8Array): Version {
    const source = decodeText(bytes, this.path);
    return { bytes, source, file: parseDemoFile(source, this.path) };
  }
}

export function textsOf<Key>(values: ReadonlyMap<Key, Written>): Map<Key, string> {
  return new Map([...values].map(([key, { text }]) => [key, text]));
}

/** A file's settings as they are written, with its title among them. */
export function settingsOf({ title, settings }: DemoFile): Map<string, string> {
  const texts = textsOf(settings);
  return title === undefined ? texts : texts.set("title", title);
}

function meaningOf(file: DemoFile): Meaning {
  const { modulesLine: _line, doubts: _doubts, title: _title, ...rest } = file;
  return { ...rest, scenes: textsOf(file.scenes), settings: settingsOf(file) };
}

function setOrDelete<Name>(texts: Map<Name, string>, name: Name, text: string | undefined): void {
  if (text === undefined) texts.delete(name);
  else texts.set(name, text);
}

function cannotWrite(path: string, error: unknown): InputError {
  return new InputError(
    `cannot write ${path} (${messageOf(error)}), so nothing changed. Check its permissions and the disk.`,
  );
}
