import type { Music } from "../audio/music.ts";
import type { AudioOptions } from "../audio/music-clock.ts";
import type { RktSettings } from "../rkt/rkt-settings.ts";
import { stampOf } from "../support/file-stamp.ts";
import { report } from "../support/report.ts";
import { listenTo } from "./open-show.ts";
import type { Player } from "./player.ts";

/** Gives a player its music, and the clock that follows it. */
export class MusicPlayer {
  playing: { readonly music: Music; readonly offset: number } | undefined;
  private decoded: { readonly stamp: string; readonly music: Promise<Music> } | undefined;

  constructor(
    private readonly player: Player,
    private readonly audio: AudioOptions | undefined,
  ) {}

  /** The last file is not decoded again until it changes, whether that worked or not. */
  decode(path: string): Promise<Music> {
    const stamp = `${stampOf(path)} ${path}`;
    if (this.decoded?.stamp !== stamp) {
      this.decoded = { stamp, music: import("../audio/decode-music.ts").then(({ decodeMusic }) => decodeMusic(path)) };
    }
    return this.decoded.music;
  }

  /** Replaces the music unless it is playing already. The playhead stays. */
  async play(source: RktSettings["music"]): Promise<void> {
    const { player, playing } = this;
    const [music, offset] = [source && (await this.decode(source.path)), source?.offset ?? 0];
    if (music === playing?.music && offset === (playing?.offset ?? 0)) return;
    const { openMusicClock } = await import("../audio/music-clock.ts");
    // A page plays the music itself.
    const audio = player.video.kind === "web" ? { kind: "mem" as const } : this.audio;
    player.clock = await openMusicClock({ music, offset, audio, report });
    this.playing = music && { music, offset };
    await listenTo(player.show.stage, music, offset);
    if (music && playing && music !== playing.music) report("Reloaded the music.");
  }
}
