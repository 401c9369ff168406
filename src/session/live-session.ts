import type { Music, MusicFeed } from "../audio/music.ts";
import type { AudioOptions } from "../audio/music-clock.ts";
import { interrupt, onInterruption } from "../cli/interruption.ts";
import type { LiveOptions } from "../cli/options.ts";
import { parseAudio, parseVideo } from "../cli/output-settings.ts";
import { createRenderer } from "../render/create-renderer.ts";
import type { RktSettings } from "../rkt/rkt-settings.ts";
import { Sequencer } from "../rkt/sequencer.ts";
import type { ScenesTable } from "../rkt/table/scenes-table.ts";
import type { EditorLink } from "../rkt/tracks/editor-link.ts";
import { report } from "../support/report.ts";
import { warmUpQuietly } from "../threads/v8-tuning.ts";
import { openVideo } from "../video/open-video.ts";
import { createStage, listenTo, openShow } from "./open-show.ts";
import { Player } from "./player.ts";
import type { Production } from "./production.ts";
import { printStatus } from "./terminal-status.ts";

/** A production playing in real time, with its outputs, its music and its editor. */
export class LiveSession {
  /** Undefined for a module on its own. */
  readonly sequencer: Sequencer | undefined;
  /** Present from `open` on, where scenes clients or a reload may change the scenes. */
  table: ScenesTable | undefined;
  link: EditorLink | undefined;
  music: { readonly music: Music; readonly offset: number } | undefined;
  /** Run when the session ends, the last added first. */
  readonly cleanUps: (() => unknown)[] = [];

  private constructor(
    /** Replaced when the demo file is reloaded. */
    public production: Production,
    readonly options: LiveOptions,
    readonly player: Player,
    private readonly audio: AudioOptions | undefined,
  ) {
    this.sequencer = player.show instanceof Sequencer ? player.show : undefined;
    this.cleanUps.push(
      () => player.video.close(),
      () => player.clock.close(),
      printStatus(player, options),
    );
  }

  /**
   * Shows the first frame as soon as it can, then loads the music and warms the scenes up. The clock stays at 0.
   * `reloads` says that authors' code will be compiled again during the session.
   */
  static async open(production: Production, options: LiveOptions, { reloads = false } = {}): Promise<LiveSession> {
    const [videoOptions, audio] = [parseVideo(options.video), parseAudio(options.audio)];
    const show = await openShow(production, createStage(production, createRenderer(options.threads)));
    let session: LiveSession | undefined;
    const video = await openVideo(videoOptions, {
      title: production.title,
      report,
      onCommand: (command) => (command === "quit" ? interrupt() : session?.player.command(command)),
      get music(): MusicFeed | undefined {
        return audio?.kind === "mem" ? undefined : session?.music && { ...session.music, clock: session.player.clock };
      },
    });
    session = new LiveSession(production, options, new Player(show, video), audio);
    onInterruption(() => session.player.stop());
    // On a whole screen, a frame that stood still through the warm-up would look like a hang.
    if (!video.startsBlack) await session.player.tick();
    if (production.demo?.settings.listen) await session.openTable();
    await session.setMusic(production.demo?.settings.music);
    // V8's flags hold for every thread, the kernel compiler's too. A lone module has no later scenes to disturb.
    const warmUp = (): Promise<void> => session.player.warmUp();
    await (session.sequencer && !reloads ? warmUpQuietly(warmUp) : warmUp());
    return session;
  }

  async openTable(): Promise<ScenesTable | undefined> {
    const { ScenesTable } = await import("../rkt/table/scenes-table.ts");
    if (this.sequencer && this.production.demo) this.table ??= new ScenesTable(this.sequencer, this.production.demo);
    return this.table;
  }

  /** Replaces the music, and the clock with it. The playhead stays. */
  async setMusic(source: RktSettings["music"]): Promise<void> {
    if (!source && !this.music) return;
    const [{ decodeMusic }, { openMusicClock }] = await Promise.all([
      import("../audio/decode-music.ts"),
      import("../audio/music-clock.ts"),
    ]);
    const music = source && (await decodeMusic(source.path));
    const offset = source?.offset ?? 0;
    // A page plays the music itself.
    const audio = this.player.video.kind === "web" ? { kind: "mem" as const } : this.audio;
    this.player.clock = await openMusicClock({ music, offset, audio, report });
    this.music = music && { music, offset };
    await listenTo(this.player.show.stage, music, offset);
  }

  /** Replaces `link` with one to the editor that the production's settings name now. */
  async linkEditor(): Promise<void> {
    const settings = this.production.demo?.settings;
    if (!this.sequencer || !settings?.connect) return;
    const { connectEditor } = await import("./connect-editor.ts");
    this.link?.close();
    this.link = connectEditor(this.sequencer, this.player, settings);
  }

  /** Plays until the viewer quits, or until the end where nothing can connect. */
  async run(): Promise<void> {
    const { player } = this;
    // Closing the link saves keys that were never exported, which must happen even in a crash.
    process.on("exit", () => this.link?.close());
    try {
      this.cleanUps.push(
        () => this.link?.close(),
        () => this.link?.idle(),
      );
      if (this.production.demo?.settings.listen) await (await import("./serve-scenes.ts")).serveSession(this);
      await this.linkEditor();
      player.onSeek = (seconds) => this.moveEditor(seconds);
      player.tickListeners.add((seconds) => {
        if (!player.clock.paused) this.moveEditor(seconds);
        this.handleEnd(seconds);
      });
      player.clock.setPaused(false);
      await player.run();
    } finally {
      for (const cleanUp of this.cleanUps.reverse()) await cleanUp();
    }
  }

  private moveEditor(seconds: number): void {
    if (this.sequencer) this.link?.sendRow(this.sequencer.rowAt(seconds));
  }

  private handleEnd(seconds: number): void {
    const { player, sequencer } = this;
    const { end } = player.show;
    if (end === undefined || seconds < end) return;
    const settings = this.production.demo?.settings;
    if (!settings?.connect && !settings?.listen) player.stop();
    // With an editor the cursor is the author's; without one, going round again beats a black screen.
    else if (end > 0 && !this.link?.connected && !player.clock.paused && sequencer?.pinned === undefined)
      player.seek(0);
  }
}
