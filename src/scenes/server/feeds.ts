import { waveform } from "../../audio/waveform.ts";
import { END_SCENE } from "../../rkt/rkt-settings.ts";
import { describeCatalog } from "../../settings/describe.ts";
import { listScenes } from "../commands.ts";
import type { Topic, Topics, Watch } from "../protocol.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { describeScene, describeTaps, sampleCurve, tapValues } from "./describe-scene.ts";

const PEAKS_A_SECOND = 100;
const MOST_PEAKS = 30_000;

/** A topic's current message. With `inputs`, it is made again only when one of those is another. */
export class Feed<Name extends Topic = Topic> {
  private madeFrom: readonly unknown[] | undefined;
  private text = "";

  constructor(
    private readonly type: Name,
    private readonly state: () => Topics[Name],
    private readonly inputs?: () => readonly unknown[],
  ) {}

  message(): string {
    const inputs = this.inputs?.();
    if (!inputs || !sameItems(inputs, this.madeFrom))
      this.text = JSON.stringify({ type: this.type, state: this.state() });
    this.madeFrom = inputs;
    return this.text;
  }
}

export function sameItems(a: readonly unknown[], b: readonly unknown[] | undefined): boolean {
  return a.length === b?.length && a.every((item, index) => item === b[index]);
}

/** What is the same for every client. */
export function sharedFeeds(host: ScenesHost): Feed[] {
  const { table, sequencer, player } = host;
  const { stage } = sequencer;
  return [
    new Feed(
      "modules",
      () => describeCatalog(stage.catalog),
      () => [stage.catalog],
    ),
    new Feed("demo", () => {
      const { file, problem, pinned, canUndo, canRedo } = table;
      return { title: host.title(), editor: host.editor(), file, problem, pinned, canUndo, canRedo };
    }),
    new Feed(
      "scenes",
      () => listScenes(host),
      () => [...table.scenes].flat(),
    ),
    new Feed(
      "timeline",
      () => describeTimeline(host),
      () => [sequencer.spans, sequencer.tempo],
    ),
    new Feed(
      "music",
      () => describeMusic(host),
      () => [host.music()?.music, host.music()?.offset],
    ),
    new Feed("playhead", () => {
      const seconds = player.clock.now();
      return { seconds, paused: player.clock.paused, slot: sequencer.slotAt(seconds) };
    }),
  ];
}

/** What depends on what a client watches. */
export function watchedFeeds({ sequencer, player }: ScenesHost, watch: () => Watch): Feed[] {
  const scene = (): ReturnType<typeof sequencer.scenes.get> => sequencer.scenes.get(watch().slot ?? -1);
  return [
    new Feed(
      "scene",
      () => describeScene(watch().slot, scene()),
      () => [scene()],
    ),
    new Feed(
      "taps",
      () => describeTaps(scene()),
      () => [scene(), sequencer.revision],
    ),
    new Feed(
      "values",
      () => tapValues(scene(), player.clock.now()),
      () => [scene(), sequencer.revision, player.clock.now()],
    ),
    new Feed(
      "curve",
      () => sampleCurve(sequencer, watch()),
      () => [watch(), sequencer.revision],
    ),
  ];
}

function describeTimeline({ sequencer }: ScenesHost): Topics["timeline"] {
  const spans = sequencer.spans.map(({ slot, from, to }) => ({
    slot,
    ends: slot === END_SCENE,
    from: sequencer.secondsAt(from),
    to: Number.isFinite(to) ? sequencer.secondsAt(to) : undefined,
  }));
  return { tempo: sequencer.tempo, spans, end: sequencer.end };
}

function describeMusic(host: ScenesHost): Topics["music"] {
  const playing = host.music();
  if (!playing) return null;
  const { music, offset } = playing;
  const peaks = waveform(music, Math.min(MOST_PEAKS, Math.ceil(music.duration * PEAKS_A_SECOND)));
  return { from: -offset, to: music.duration - offset, peaks: Array.from(peaks, (peak) => Math.round(peak * 100)) };
}
