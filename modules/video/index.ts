import { defineModule, param, pictureParams, picturePlacement } from "tapline";
import { Playback } from "./playback.ts";
import { Screens } from "./screens.ts";
import { TEST_CARD } from "./test-card.ts";
import { frameAt, type Timing, timingParams } from "./timing.ts";

export default defineModule({
  name: "video",
  description: "A clip, an animated GIF or numbered pictures, with their transparency",
  overlay: true,
  solo: true,
  unlisted: true,
  scalable: true,
  example: "video(start=-0.4, scale=0.85)",
  params: {
    file: param.file("What ffmpeg reads, a GIF, or pictures such as frames/%05d.png; a test card where none is given"),
    ...timingParams,
    ...pictureParams,
  },
  clipFrameAt: frameAt,
  async create(context, { file, loop }) {
    const { assets, insider } = context;
    if (file === "") return { insider, info: TEST_CARD, screens: new Screens(context, TEST_CARD), playback: undefined };
    const clip = await context.shared(`video ${assets.identify?.(file) ?? file}`, () => assets.clip?.(file));
    if (!clip) throw new Error("this host plays no clips");
    for (const warning of clip.info.warnings) context.report(`${context.path}: ${warning}`);
    const screens = new Screens(context, clip.info);
    const playback = new Playback(clip, insider, loop, () => screens.release());
    context.onRelease(insider.readAhead(playback));
    context.onRelease(() => playback.close());
    return { insider, info: clip.info, screens, playback };
  },
  placement: (values, aspect, { screens }) => picturePlacement(values, aspect, screens.shape),
  draw(frame, values, { insider, info, screens, playback }) {
    const index = frameAt(info, frame.time, (seconds) => insider.valuesAt(seconds) as Timing);
    if (index === undefined) return;
    const held = playback ? playback.take(index, values.speed.rate < 0) : { index, bytes: undefined };
    if (held) screens.draw(frame, values, insider.recording, held.index, held.bytes);
  },
});
