import type { MusicFeed } from "../audio/music.ts";
import type { AuthorModules } from "../authors/author-modules.ts";
import { createRenderer } from "../render/create-renderer.ts";
import type { WriterLock } from "../rkt/lock/writer-lock.ts";
import { Sequencer } from "../rkt/sequencer.ts";
import { createStage, openShow } from "../session/open-show.ts";
import { Player } from "../session/player.ts";
import { prepareAheadWhileIdle } from "../session/prepare-ahead.ts";
import { type DemoProduction, type Production, writtenFiles } from "../session/production.ts";
import type { Session } from "../session/session.ts";
import { report } from "../support/report.ts";
import { warmUpQuietly } from "../threads/v8-tuning.ts";
import { AdaptiveSize } from "../video/adaptive-size.ts";
import { openVideo } from "../video/open-video.ts";
import type { VideoHost } from "../video/video-output.ts";
import { printCommandLine, printPlayCommand } from "./command-line.ts";
import { interrupt, onInterruption } from "./interruption.ts";
import type { LiveOptions } from "./options.ts";
import { parseAudio, parseVideo } from "./output-settings.ts";
import { printStatus } from "./terminal-status.ts";

/** A production on a screen, paused at its start. */
export interface Live {
  readonly player: Player;
  /** Present where a client, an editor or a reload can change the demo. */
  readonly session: Session | undefined;
  /** Plays until the viewer quits, or until the end where nothing can connect. */
  run(): Promise<void>;
}

/**
 * Wires a production to the outputs that the flags name. It shows the first frame as soon as it can, then loads the
 * music and warms the scenes up. With `authors`, their modules and the demo's files are reloaded as they change.
 */
export async function openLive(production: Production, options: LiveOptions, authors?: AuthorModules): Promise<Live> {
  const settings = production.demo?.settings;
  const isOpen = Boolean(settings?.connect || settings?.listen);
  const lock = production.demo && (isOpen || authors) ? await lockFiles(production) : undefined;
  const player = await openPlayer(production, options, !isOpen && !authors);
  if (settings?.adaptive) player.adaptiveSize = new AdaptiveSize();
  // Until someone asks for frames there may be nothing to do here: the page can draw the demo by itself.
  await player.video.viewer;
  const stopStatus = printStatus(player, options);
  const sequencer = player.show instanceof Sequencer ? player.show : undefined;
  // On a whole screen, a frame that stood still through the warm-up would look like a hang.
  if (!player.video.startsBlack) await player.tick();
  await player.music.play(settings?.music);
  const session =
    production.demo && sequencer && lock
      ? await (await import("../session/session.ts")).Session.open({ production, sequencer, player, lock })
      : undefined;
  // V8's flags hold for every thread, the kernel compiler's too. A lone module has no later scenes to disturb.
  await (sequencer && !authors ? warmUpQuietly(() => player.warmUp()) : player.warmUp());
  if (authors) {
    await session?.watch(authors);
    prepareAheadWhileIdle(player);
  }

  const run = async (): Promise<void> => {
    let stopServing: (() => Promise<void>) | undefined;
    // Closing the link saves keys that were never exported, which must happen even in a crash.
    const closeLink = (): void => session?.keyHost.link?.close();
    try {
      if (session && settings?.listen) stopServing = await serve(session, options);
      process.on("exit", closeLink);
      session?.keyHost.connect();
      if (!isOpen) player.stopsAtEnd = true;
      player.clock.setPaused(false);
      await player.run();
    } finally {
      await stopServing?.();
      await session?.close();
      process.off("exit", closeLink);
      stopStatus();
      player.clock.close();
      await player.video.close();
    }
  };
  return { player, session, run };
}

async function lockFiles({ demo }: DemoProduction): Promise<WriterLock> {
  const lock = new (await import("../rkt/lock/writer-lock.ts")).WriterLock("tapline edit");
  await lock.hold(writtenFiles(demo));
  return lock;
}

async function openPlayer(production: Production, options: LiveOptions, onlyPlays: boolean): Promise<Player> {
  const [videoOptions, audio] = [parseVideo(options.video), parseAudio(options.audio)];
  const show = await openShow(production, createStage(production, createRenderer(options.threads)));
  const makePage: VideoHost["makePage"] = async (web, endPath) => {
    const { servedPage } = await import("./served-page.ts");
    return servedPage(production as DemoProduction, show as Sequencer, web, {
      endPath,
      isSilent: audio?.kind === "mem",
    });
  };
  let player: Player | undefined;
  const video = await openVideo(videoOptions, {
    title: production.title,
    makePage: production.demo && onlyPlays ? makePage : undefined,
    report,
    onCommand: (command) => (command === "quit" ? interrupt() : player?.command(command)),
    get music(): MusicFeed | undefined {
      return audio?.kind === "mem"
        ? undefined
        : player?.music.playing && { ...player.music.playing, clock: player.clock };
    },
  });
  player = new Player(show, video, audio);
  onInterruption(() => player.stop());
  return player;
}

/** Starts the servers of the web and text clients, and gives the way to stop them. */
async function serve(session: Session, options: LiveOptions): Promise<() => Promise<void>> {
  const { sequencer, player } = session;
  const commandLine = (): string => {
    const flags = { seed: sequencer.stage.seed, video: options.video, audio: options.audio };
    const { file } = session.demo;
    // Only a demo file can name the author's own modules.
    if (file?.moduleFolders.length) return printPlayCommand(file.path, flags, options.set ?? []);
    return printCommandLine({ module: session.moduleSettings, ...flags });
  };
  const { serveScenes } = await import("../scenes/serve.ts");
  return serveScenes({ session, sequencer, player, report, commandLine }, session.demo.settings);
}
