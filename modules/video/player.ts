import type { ClipInfo, ModuleContext } from "tapline";
import { Playback } from "./playback.ts";
import { Screens } from "./screens.ts";
import { TEST_CARD } from "./test-card.ts";

export interface Player {
  readonly info: ClipInfo;
  readonly screens: Screens;
  /** The test card needs none. */
  readonly playback?: Playback;
}

const players = new WeakMap<object, Player | Promise<Player>>();

/** A video has one player, with one limit on its memory and its decoders, at however many times refs draw it. */
export function playerOf(context: ModuleContext, file: string, loops: boolean): Player | Promise<Player> {
  if (file === "") return { info: TEST_CARD, screens: new Screens(context, TEST_CARD) };
  const { identity } = context.insider;
  const known = players.get(identity);
  if (known) return known;
  const opening = open(context, file, loops).then((player) => {
    // A further time is then drawn without a frame's wait.
    if (players.get(identity) === opening) players.set(identity, player);
    return player;
  });
  players.set(identity, opening);
  context.onRelease(() => players.delete(identity));
  return opening;
}

async function open(context: ModuleContext, file: string, loops: boolean): Promise<Player> {
  const { assets, insider } = context;
  const clip = await context.shared(`video ${assets.identify?.(file) ?? file}`, () => assets.clip?.(file));
  if (!clip) throw new Error("this host plays no clips");
  for (const warning of clip.info.warnings) context.report(`${context.path}: ${warning}`);
  const screens = new Screens(context, clip.info);
  const playback = new Playback(clip, insider, loops, () => screens.release());
  context.onRelease(insider.readAhead(playback));
  context.onRelease(() => playback.close());
  return { info: clip.info, screens, playback };
}
