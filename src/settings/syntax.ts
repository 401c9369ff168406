import { InputError } from "../support/errors.ts";

export const MAXIMUM_SETTINGS_BYTES = 2 ** 20;
const MAXIMUM_LEVELS = 32;

/** Text is parsed further only when its parameter says that it is a module or a list. */
export type Syntax = Text | List | Call;

export interface Text {
  readonly kind: "text";
  readonly text: string;
  /** The text before its escapes were undone, where one of its backslashes can only be part of a Windows path. */
  readonly asPath?: string;
}

export interface List {
  readonly kind: "list";
  readonly items: readonly Syntax[];
}

export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly entries: readonly Entry[];
  /** Whether it was written in rototiller's form, in which settings mean what they mean there. */
  readonly rototiller?: boolean;
}

export interface Entry {
  /** Undefined for a bare value. */
  readonly key: string | undefined;
  readonly value: Syntax;
}

export function text(content: string): Text {
  return { kind: "text", text: content };
}

export class SettingsError extends InputError {
  constructor(
    /** The path of the module or setting at fault. */
    readonly path: string,
    readonly problem: string,
  ) {
    super(`${path}: ${problem}`);
  }
}

/** The problem for which `read` throws a SettingsError, or undefined where it throws none. */
export function problemOf(read: () => unknown): string | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof SettingsError) return error.problem;
    throw error;
  }
}

export function checkLevel(level: number, path: string): void {
  if (level <= MAXIMUM_LEVELS) return;
  throw new SettingsError(
    path,
    `nested more deeply than the limit of ${MAXIMUM_LEVELS} levels. Use ref to share a scene.`,
  );
}
