import { defineModule, type ModuleContext, param, pictureParams, picturePlacement } from "tapline";
import { type Player, playerOf } from "./player.ts";
import { frameAt, type Timing, timingParams } from "./timing.ts";

type State = Player & Pick<ModuleContext, "insider">;

export default defineModule({
  name: "video",
  description: "A clip, an animated GIF or numbered pictures, with their transparency",
  seedless: true,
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
  create(context, { file, loop }): State | Promise<State> {
    const { insider } = context;
    const player = playerOf(context, file, loop);
    return player instanceof Promise ? player.then((opened) => ({ ...opened, insider })) : { ...player, insider };
  },
  placement: (values, aspect, { screens }) => picturePlacement(values, aspect, screens.shape),
  draw(frame, values, { insider, info, screens, playback }) {
    const index = frameAt(info, frame.time, (seconds) => insider.valuesAt(seconds) as Timing);
    const isBackwards = values.speed.rate < 0;
    if (index === undefined) {
      playback?.expect(frame.time, values.start, isBackwards);
      return;
    }
    const held = playback ? playback.take(index, isBackwards) : { index, bytes: undefined };
    if (held) screens.draw(frame, values, insider.recording, held.index, held.bytes);
  },
});
