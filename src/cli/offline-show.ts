import { existsSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import type { Profile } from "../module/profile.ts";
import type { Show } from "../module/show.ts";
import { createRenderer } from "../render/create-renderer.ts";
import type { Picture, Size } from "../render/picture.ts";
import { createStage, listenTo, openShow } from "../session/open-show.ts";
import type { Production } from "../session/production.ts";
import { usesMusic } from "../settings/setup.ts";
import { InputError, TaplineError } from "../support/errors.ts";
import { catchUpProgress } from "./catch-up-progress.ts";

export interface OfflineShow {
  readonly show: Show;
  readonly picture: Picture;
  /** The exact frame, valid until the next call. Throws where it would show an error message. */
  draw(seconds: number, profile?: Profile): Promise<Picture>;
}

/** A production ready for drawing frames in order. It keeps no checkpoints, so its memory does not grow. */
export async function openOfflineShow(production: Production, size: Size, threads?: number): Promise<OfflineShow> {
  const renderer = createRenderer(threads);
  const show = await openShow(production, createStage(production, renderer, 0));
  const { music } = production.demo?.settings ?? {};
  if (music && !existsSync(music.path)) {
    throw new InputError(`${music.path}: the music file does not exist. Correct the "music" setting.`);
  }
  if (music && [...(production.demo?.scenes.values() ?? [])].some(usesMusic)) {
    const { decodeMusic } = await import("../audio/decode-music.ts");
    await listenTo(show.stage, await decodeMusic(music.path), music.offset);
  }
  const picture = renderer.createPicture(size);
  const showProgress = catchUpProgress();
  return {
    show,
    picture,
    async draw(seconds, profile): Promise<Picture> {
      const { problems } = await show.stage.drawExactly(picture, seconds, show.record, profile, (share) => {
        showProgress(seconds, share);
        return setImmediate();
      });
      showProgress(seconds, 1);
      const [problem] = problems;
      if (problem) throw new TaplineError(`${problem.path} failed at ${seconds.toFixed(3)} s: ${problem.message}`);
      return picture;
    },
  };
}
