import { closeSync, openSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { decodeText } from "../../../rocket/decode-text.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { writeFileAtomically } from "../../../rocket/write-file-atomically.ts";
import { errorCode, InputError, messageOf } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { type DemoFile, parseDemoFile, type Written } from "../demo/demo-file.ts";
import { spliceScene } from "./splice-scene.ts";
import { encodingOf } from "./text-encoding.ts";

/** A demo file as it was at one moment. */
export interface Version {
  readonly bytes: Uint8Array;
  readonly source: string;
  readonly file: DemoFile;
}

/** Reads and writes the scenes of a demo file that others may be editing too. Every failure is an InputError. */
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

  /** A version with one scene set or removed. It is read back, and refused unless all else means the same. */
  withScene({ bytes, source, file }: Version, slot: number, settings: string | undefined): Version {
    const encoding = encodingOf(bytes, source);
    if (!encoding) throw new InputError(`${this.path} mixes encodings, so an edit would damage it. Save it as UTF-8.`);
    const wanted = meaningOf(file);
    if (settings === undefined) wanted.scenes.delete(slot);
    else wanted.scenes.set(slot, settings);
    // Characters are escaped only where the file's code page lacks them.
    for (const ascii of encoding.unicode ? [false] : [false, true]) {
      try {
        const next = this.parse(encoding.encode(spliceScene(source, slot, settings, ascii)));
        if (isDeepStrictEqual(meaningOf(next.file), wanted)) return next;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    const remedy = 'Write the scenes under "scenes:", one "NUMBER: SETTINGS" to a line.';
    throw new InputError(`${this.path}: scene ${slot} cannot be changed without disturbing the rest. ${remedy}`);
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

/** All that a file says, without the lines that it says it on. */
function meaningOf({ modulesLine: _line, doubts: _doubts, ...file }: DemoFile): {
  scenes: Map<number, string>;
  settings: Map<string, string>;
} {
  return { ...file, scenes: textsOf(file.scenes), settings: textsOf(file.settings) };
}

function cannotWrite(path: string, error: unknown): InputError {
  return new InputError(
    `cannot write ${path} (${messageOf(error)}), so nothing changed. Check its permissions and the disk.`,
  );
}
