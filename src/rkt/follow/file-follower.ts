import type { TrackSet } from "../../../rocket/track-set.ts";
import type { Setup } from "../../settings/setup.ts";
import { messageOf, type Report } from "../../support/errors.ts";
import { type Baseline, writeBaseline } from "./baseline-file.ts";
import { describeUnrecorded, type FollowedFile, followFile } from "./follow-file.ts";
import type { ModuleNode, Scenes } from "./module-tree.ts";
import type { Answers, Unrecorded } from "./questions.ts";

const MOST_DEPARTED = 200;

/** Keeps a running demo's keys with their modules while its file is edited on disk. It never writes the demo file. */
export class FileFollower {
  unrecorded: Unrecorded | undefined;
  private baseline: Baseline;
  private recent: readonly ModuleNode[] = [];
  private said = "";

  /** `file` is the scenes as they are written. `path` gives the demo file, while there is one. */
  constructor(
    private file: Scenes,
    private readonly tracks: TrackSet,
    private readonly path: () => string | undefined,
    private readonly report: Report,
    earlier?: Baseline,
  ) {
    this.baseline = earlier ?? { running: file, written: file };
  }

  /** The modules with keys that the latest edits removed. */
  get departed(): readonly ModuleNode[] {
    return this.recent;
  }

  set departed(nodes: readonly ModuleNode[]) {
    this.recent = nodes.slice(-MOST_DEPARTED);
  }

  /** Takes the scenes as the file now has them, and gives those to run. */
  take(file: Scenes): Scenes {
    const { scenes, unrecorded, baseline, departed } = this.follow(file);
    [this.file, this.baseline, this.unrecorded, this.departed] = [file, baseline, unrecorded, departed];
    this.note();
    return scenes;
  }

  /** What would run with these answers to the open questions. */
  answered(answers: Answers | undefined): FollowedFile {
    return this.follow(this.file, answers);
  }

  /** Takes the scenes that tapline has written itself, which need no following. */
  takeWritten(slots: readonly number[], scenes: Scenes): void {
    const withWritten = (old: Scenes): Scenes => {
      const next = new Map(old);
      for (const slot of slots) next.delete(slot);
      for (const slot of slots) if (scenes.has(slot)) next.set(slot, scenes.get(slot) as Setup);
      return next;
    };
    this.file = withWritten(this.file);
    this.baseline = { running: withWritten(this.baseline.running), written: withWritten(this.baseline.written) };
    if (this.unrecorded) this.take(this.file);
  }

  /** Goes by the file as it is, and gives its scenes. */
  discard(): Scenes {
    [this.baseline, this.recent] = [{ running: this.file, written: this.file }, []];
    return this.take(this.file);
  }

  private follow(file: Scenes, answers?: Answers): FollowedFile {
    return followFile({ ...this.baseline, departed: this.recent }, file, this.tracks, answers);
  }

  private note(): void {
    const { unrecorded, report } = this;
    const description = unrecorded ? describeUnrecorded(unrecorded) : "";
    if (description !== this.said && unrecorded)
      report(`${description} Record them in the page, or with "tapline scenes follow".`);
    this.said = description;
    const path = this.path();
    try {
      if (path !== undefined) writeBaseline(path, unrecorded && this.baseline);
    } catch (error) {
      if (unrecorded) report(`Until they are recorded, a render will not follow these moves: ${messageOf(error)}.`);
    }
  }
}
