import type { Tempo } from "../../rocket/tempo.ts";
import type { SchemaDescription } from "../settings/describe.ts";
import type { DriverKind } from "../stream/pipe.ts";

/** The latest time that a request may name. A signal's integral is summed from 0, so years would stall a frame. */
export const LATEST_SECONDS = 86_400;

/** What any client may ask. `expected` is the settings that it last saw: the edit is refused if they have changed. */
export type Command =
  | { readonly type: "list" }
  | { readonly type: "add"; readonly settings: string }
  | { readonly type: "set"; readonly slot: number; readonly settings: string; readonly expected?: string }
  | { readonly type: "remove"; readonly slot: number; readonly expected?: string }
  | { readonly type: "duplicate"; readonly slot: number }
  | { readonly type: "randomize"; readonly slot?: number; readonly seed?: number; readonly expected?: string }
  | { readonly type: "transition"; readonly from: number; readonly to: number; readonly style?: string }
  | { readonly type: "pin"; readonly slot: number }
  | { readonly type: "unpin" | "undo" | "redo" | "command-line" | "play" | "pause" }
  | { readonly type: "save"; readonly name: string }
  | { readonly type: "seek"; readonly seconds: number };

/** What only a WebSocket may ask, since it lasts as long as the connection. */
export type SocketCommand =
  | ({ readonly type: "watch" } & Watch)
  | { readonly type: "override"; readonly path: string; readonly value: number }
  | { readonly type: "release"; readonly path: string };

export type Request = Command | SocketCommand;

export interface Watch {
  /** The scene to describe in `scene`, `taps` and `values`. */
  readonly slot?: number;
  /** The pipe to sample in `curve`, between `from` and `to` seconds. */
  readonly path?: string;
  readonly from?: number;
  readonly to?: number;
  readonly profile?: boolean;
}

export interface Result {
  /** What was done, for a person. */
  readonly message?: string;
  readonly slot?: number;
  readonly seed?: number;
  /** Tracks with keys that no longer drive anything. */
  readonly orphanedTracks?: readonly string[];
  /** The tracks that make a new transition play. */
  readonly tracksToKey?: readonly { readonly track: string; readonly advice: string }[];
  readonly scenes?: readonly SceneEntry[];
  readonly commandLine?: string;
}

export interface Failure {
  readonly ok: false;
  readonly kind: "input" | "conflict" | "failure";
  readonly error: string;
}

export type Reply = ({ readonly ok: true } & Result) | Failure;

export interface SceneEntry {
  readonly slot: number;
  readonly module: string;
  readonly label?: string;
  readonly settings: string;
}

export interface EditorState {
  readonly state: "connected" | "offline" | "off";
  readonly address: string;
}

export interface DemoState {
  readonly title: string;
  readonly file?: string;
  /** Why a file on disk could not be loaded. */
  readonly problem?: string;
  readonly pinned?: number;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly editor: EditorState;
}

/** In seconds. The last span has no `to`, and one that `ends` the demo has no scene. */
export interface TimelineState {
  readonly tempo: Tempo;
  readonly spans: readonly {
    readonly slot: number;
    readonly ends: boolean;
    readonly from: number;
    readonly to?: number;
  }[];
  readonly end?: number;
}

/** A module's settings, each as it would be typed. */
export interface FormNode {
  readonly module: string;
  readonly label?: string;
  /** Its context's path. */
  readonly path?: string;
  readonly fields: readonly FormField[];
}

export interface FormField {
  readonly key: string;
  readonly given: boolean;
  /** Whether it has an effect under the other settings. */
  readonly active: boolean;
  /** A plain setting has a `value`; one that holds a module or a list has `items`. */
  readonly value?: string;
  readonly items?: readonly FormNode[];
  readonly list?: boolean;
}

export interface SceneDetail {
  readonly slot: number;
  readonly settings: string;
  readonly form: FormNode;
}

export interface TapEntry {
  readonly path: string;
  readonly context: string;
  readonly key: string;
  readonly track: string;
  readonly description: string;
  readonly kind: string;
  readonly range: readonly [number, number];
  readonly driver: DriverKind;
}

export interface Curve {
  readonly path: string;
  readonly from: number;
  readonly to: number;
  readonly samples: readonly number[];
  readonly keys: readonly (readonly [seconds: number, value: number])[];
}

/** The state that a WebSocket is kept up to date with. Each topic is sent whole, when it changes. */
export interface Topics {
  readonly modules: readonly SchemaDescription[];
  readonly demo: DemoState;
  readonly scenes: readonly SceneEntry[];
  readonly timeline: TimelineState;
  /** Peaks from 0 to 100, spread evenly from `from` to `to` seconds. */
  readonly music: { readonly from: number; readonly to: number; readonly peaks: readonly number[] } | null;
  readonly playhead: { readonly seconds: number; readonly paused: boolean; readonly slot: number };
  /** What the last frame drew as a message in place of a picture. */
  readonly problems: readonly { readonly path: string; readonly message: string }[];
  /** The paths of the pipes that any client holds. */
  readonly overrides: readonly string[];
  /** By slot, the version to ask `/thumbnail` for. */
  readonly thumbnails: Readonly<Record<number, string>>;
  readonly scene: SceneDetail | null;
  readonly taps: readonly TapEntry[];
  readonly values: Readonly<Record<string, number>>;
  readonly curve: Curve | null;
  /** Milliseconds a frame, each with all within it. */
  readonly profile: {
    readonly scenes: Readonly<Record<number, number>>;
    readonly contexts: Readonly<Record<string, number>>;
  } | null;
}

export type Topic = keyof Topics;

export type ServerMessage =
  | { [Name in Topic]: { readonly type: Name; readonly state: Topics[Name] } }[Topic]
  | ({ readonly type: "reply"; readonly id?: number } & Reply);
