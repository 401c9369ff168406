import { MARKERS } from "../../../rocket/key-change.ts";
import type { Track } from "../../../rocket/track.ts";
import { editorAddress } from "../../../rocket/transport.ts";
import { waveform } from "../../audio/waveform.ts";
import { END_SCENE, type RktValues } from "../../rkt/rkt-settings.ts";
import type { MusicPlayer } from "../../session/music-player.ts";
import { describeCatalog } from "../../settings/describe.ts";
import { clamp } from "../../support/math.ts";
import { listScenes } from "../commands.ts";
import type { Topic, Topics, Watch } from "../protocol.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { describePlacements } from "./describe-placements.ts";
import { describeReplays } from "./describe-replays.ts";
import { describeScene, describeTaps, sampleCurve, tapValues } from "./describe-scene.ts";

const PEAKS_A_SECOND = 100;
const MOST_PEAKS = 30_000;
const WATCHED_PEAKS = 4000;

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
  const { session, sequencer, player } = host;
  const { stage } = sequencer;
  const markers = (): Track => session.keyHost.keys.track(MARKERS);
  return [
    new Feed(
      "modules",
      () => describeCatalog(stage.catalog),
      () => [stage.catalog],
    ),
    new Feed("demo", () => describeDemo(host)),
    new Feed(
      "scenes",
      () => listScenes(host),
      () => [session.scenes],
    ),
    new Feed(
      "timeline",
      () => describeTimeline(host),
      () => [sequencer.spans, sequencer.revision],
    ),
    new Feed(
      "music",
      () => describeMusic(host),
      () => [player.music.playing],
    ),
    new Feed(
      "markers",
      () =>
        markers()
          .keys()
          .map(({ row }) => row),
      () => [markers(), markers().revision],
    ),
    new Feed("loop", () => session.playhead.loop ?? null),
    new Feed("conflicts", () => {
      const { conflicts, tracks } = session.keyHost.keys;
      return Array.from(conflicts, ([track, page]) => ({ track, page: page.length, editor: tracks.get(track).size }));
    }),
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
    new Feed("placements", () => {
      const { width, height } = player.video.size;
      return describePlacements(scene(), player.clock.now(), width / height);
    }),
    new Feed(
      "curve",
      () => sampleCurve(sequencer, watch()),
      () => [watch(), watch().path && sequencer.revision],
    ),
    new Feed(
      "waveform",
      () => describeWaveform(player.music.playing, watch()),
      () => [watch(), player.music.playing],
    ),
  ];
}

function describeDemo({ session, sequencer }: ScenesHost): Topics["demo"] {
  const { title, file, problem, demo, keyHost } = session;
  const { connect, host, port, expose } = demo.settings;
  const state = keyHost.link?.connected ? "connected" : connect ? "offline" : "off";
  const { music, music_offset } = demo.setup.settings as unknown as RktValues;
  return {
    ...{ title, file, problem, expose, music: music || undefined, musicOffset: music_offset },
    ...{ pinned: sequencer.pinned, canUndo: session.can("undo"), canRedo: session.can("redo") },
    unrecorded: session.unrecorded,
    editor: { address: editorAddress(host, port), state },
  };
}

function describeTimeline({ sequencer }: ScenesHost): Topics["timeline"] {
  const spans = sequencer.spans.map(({ slot, from, to }) => ({
    slot,
    ends: slot === END_SCENE,
    from: sequencer.secondsAt(from),
    to: Number.isFinite(to) ? sequencer.secondsAt(to) : undefined,
  }));
  return { tempo: sequencer.tempo, spans, end: sequencer.end, replays: describeReplays(sequencer) };
}

function describeMusic(host: ScenesHost): Topics["music"] {
  const playing = host.player.music.playing;
  if (!playing) return null;
  const { music, offset } = playing;
  const peaks = waveform(music, Math.min(MOST_PEAKS, Math.ceil(music.duration * PEAKS_A_SECOND)));
  return { from: -offset, to: music.duration - offset, peaks: Array.from(peaks, (peak) => Math.round(peak * 100)) };
}

/** The part of the watched stretch in which there is music, so its `from` and `to` may lie within those asked for. */
function describeWaveform(
  playing: MusicPlayer["playing"],
  { waveform: wanted, from = 0, to = 60 }: Watch,
): Topics["waveform"] {
  if (!playing || !wanted) return null;
  const { music, offset } = playing;
  const { samples, channels, sampleRate } = music;
  const frameAt = (seconds: number): number =>
    clamp(Math.round((seconds + offset) * sampleRate), 0, samples.length / channels);
  const [first, end] = [frameAt(from), frameAt(to)];
  if (end <= first) return null;
  const peaks = waveform({ ...music, samples: samples.subarray(first * channels, end * channels) }, WATCHED_PEAKS);
  return {
    from: first / sampleRate - offset,
    to: end / sampleRate - offset,
    peaks: Array.from(peaks, (peak) => Math.round(peak * 100)),
  };
}
