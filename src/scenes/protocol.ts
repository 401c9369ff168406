import type { Tempo } from "../../rocket/tempo.ts";
import type { KeyType } from "../../rocket/track.ts";
import type { Placement, Point } from "../module/placement.ts";
import type { Answers, FollowQuestion, Unrecorded } from "../rkt/follow/questions.ts";
import type { Edit, EditResult } from "../session/edits/edit.ts";
import type { SchemaDescription } from "../settings/describe.ts";
import type { DriverKind } from "../stream/pipe.ts";

export {
  CURVES,
  type CurveName,
  type Edit,
  type KeyEdit,
  type SceneEdit,
  type SettingsEdit,
} from "../session/edits/edit.ts";
export type { Answers, FollowQuestion, Unrecorded };

/** The latest time that a request may name. A signal's integral is summed from 0, so years would stall a frame. */
export const LATEST_SECONDS = 86_400;

/** Edits that are made in order, all or none, as one step of history. */
export interface Batch {
  readonly type: "batch";
  readonly edits: readonly Edit[];
}

/** What any client may ask. */
export type Command =
  /** Edits that follow each other with the same `gesture`, such as those of one drag, are one step of history. */
  | ((Edit | Batch) & { readonly gesture?: string })
  | { readonly type: "list" | "unpin" | "undo" | "redo" | "command-line" | "play" | "pause" }
  | { readonly type: "pin"; readonly slot: number }
  | { readonly type: "save"; readonly name: string }
  | { readonly type: "seek"; readonly seconds: number }
  /** Plays the rows from `from` up to `to` over and over. With neither, it stops looping. */
  | { readonly type: "loop"; readonly from?: number; readonly to?: number }
  /** Offers a track to the editor under `expose: keyed`. */
  | { readonly type: "expose"; readonly track: string }
  /** Records the `unrecorded` moves in the demo file, or with `discard`, goes by the file as it is. */
  | { readonly type: "follow"; readonly answers?: Answers; readonly discard?: boolean }
  /** Settles one of `conflicts`. */
  | { readonly type: "resolve"; readonly track: string; readonly keep: Owner }
  /** Gives the music's `bpm` and `offset`, and changes nothing. `near` is a rough bpm. */
  | { readonly type: "detect-tempo"; readonly near?: number }
  /** Gives `files`: the music, or the transition shaders, in the demo's folder. */
  | { readonly type: "music-files" }
  | { readonly type: "transition-files" };

/** What only a WebSocket may ask, since it lasts as long as the connection. */
export type SocketCommand =
  | ({ readonly type: "watch" } & Watch)
  | { readonly type: "override"; readonly path: string; readonly value: number }
  | { readonly type: "release"; readonly path: string };

export type Request = Command | SocketCommand;

export interface Watch {
  /** The scene to describe in `scene`, `taps`, `values` and `tracks`. */
  readonly slot?: number;
  /** The pipe to sample in `curve`, between `from` and `to` seconds. */
  readonly path?: string;
  readonly from?: number;
  readonly to?: number;
  readonly profile?: boolean;
  /** Asks for `waveform`, between `from` and `to`. */
  readonly waveform?: boolean;
}

export interface Result extends EditResult {
  readonly scenes?: readonly SceneEntry[];
  readonly commandLine?: string;
  readonly bpm?: number;
  /** The first beat, in seconds into the music. */
  readonly offset?: number;
  readonly files?: readonly string[];
  readonly received?: ReceivedFile;
}

export type FileKind = "picture" | "clip" | "font" | "song" | "shader" | "text";

/** A file that `/upload` has copied into the demo. */
export interface ReceivedFile {
  readonly kind: FileKind;
  /** From the demo's folder. */
  readonly file: string;
  /** A module that shows it, where there is one. */
  readonly settings?: string | undefined;
}

/** A module that can be dragged. Its points are in view units of the scene's frame. */
export interface PlacedModule {
  readonly context: string;
  /** Clockwise from its top left. */
  readonly corners: readonly [Point, Point, Point, Point];
  readonly anchor: Point;
  /** Where one unit across and one down of its own frame lead, through the transforms around it. */
  readonly axes: readonly [Point, Point];
  readonly taps: Placement["taps"];
}

export interface Failure {
  readonly ok: false;
  readonly kind: "input" | "conflict" | "question" | "failure";
  readonly error: string;
  /** For a `question`: ask again with `answers`. */
  readonly questions?: readonly FollowQuestion[];
}

export type Reply = ({ readonly ok: true } & Result) | Failure;

export interface SceneEntry {
  readonly slot: number;
  readonly module: string;
  readonly label?: string;
  readonly settings: string;
  /** Set for a mixer or a transition shader. */
  readonly transition?: true;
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
  /** As the demo file names it. */
  readonly music?: string;
  readonly musicOffset?: number;
  readonly expose?: "all" | "keyed";
  readonly unrecorded?: Unrecorded;
}

/** Where a track is edited. The editor's cannot be changed from here. */
export type Owner = "page" | "editor";

/** `type` is an index into `CURVES`. */
export type KeyEntry = readonly [row: number, value: number, type: KeyType];

export interface TrackState {
  readonly owner: Owner;
  /** Whether an editor is offered it. */
  readonly exposed: boolean;
  /** By row. */
  readonly keys: readonly KeyEntry[];
}

/** What has changed in a track: `keys` take the place of `removed` keys from the index `at` on. */
export interface TrackChange extends TrackState {
  readonly name: string;
  readonly at: number;
  readonly removed: number;
}

/** Give each of these in turn to `applyTrackChanges`. */
export interface TrackChanges {
  /** Whether the tracks sent before are to be forgotten first. */
  readonly reset: boolean;
  readonly changes: readonly TrackChange[];
}

/** A track that both sides have changed. The editor's keys play, and the page's are kept until the author picks. */
export interface Conflict {
  readonly track: string;
  /** How many keys each side has. */
  readonly page: number;
  readonly editor: number;
}

/** Peaks from 0 to 100, spread evenly from `from` to `to` seconds of the timeline. */
export interface Waveform {
  readonly from: number;
  readonly to: number;
  readonly peaks: readonly number[];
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
  /** The refs that draw their target at another time, once for each span that shows them. */
  readonly replays?: readonly Replay[];
}

/** In the span that starts at `at`, the ref at `path` draws a part of scene `slot` at times from `from` to `to`. */
export interface Replay {
  readonly at: number;
  readonly path: string;
  readonly slot: number;
  readonly from: number;
  readonly to?: number;
}

/** A module's settings, each as it would be typed. */
export interface FormNode {
  readonly module: string;
  readonly label?: string;
  /** Its context's path. */
  readonly path?: string;
  readonly fields: readonly FormField[];
  /** Where its file declares settings, as a shader's does: all of them, in place of the module's. */
  readonly params?: SchemaDescription["params"];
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
  /** A short name for its module within the scene, such as `plasma [1]`. */
  readonly moduleName: string;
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

/** The state that a WebSocket is kept up to date with. Each topic but `tracks` is sent whole, when it changes. */
export interface Topics {
  readonly modules: readonly SchemaDescription[];
  readonly demo: DemoState;
  readonly scenes: readonly SceneEntry[];
  readonly timeline: TimelineState;
  readonly music: Waveform | null;
  /** The watched stretch of the music, in 4000 peaks. */
  readonly waveform: Waveform | null;
  /** The scene track, and the track of each of the watched scene's taps. Only what has changed is sent. */
  readonly tracks: TrackChanges;
  /** Rows, in order. */
  readonly markers: readonly number[];
  /** In rows. */
  readonly loop: { readonly from: number; readonly to: number } | null;
  readonly conflicts: readonly Conflict[];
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
  readonly placements: { readonly aspect: number; readonly modules: readonly PlacedModule[] };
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
