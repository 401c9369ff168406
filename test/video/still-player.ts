import { onTestFinished } from "vitest";
import { openVideo } from "../../src/video/open-video.ts";
import type { PlayerCommand, VideoHost, VideoOptions, VideoOutput } from "../../src/video/video-output.ts";
import { solidPicture } from "./solid-picture.ts";

/** A paused player: it presents one colour at the start, and again only when asked to redraw. */
export async function openStillPlayer(options: VideoOptions | undefined, rgb: number[], host: Partial<VideoHost> = {}) {
  const commands: PlayerCommand[] = [];
  const reports: string[] = [];
  const draw = () => video.present(solidPicture(video.size, rgb));
  const video: VideoOutput = await openVideo(options, {
    title: "still",
    report: (message) => reports.push(message),
    onCommand: (command) => (command === "redraw" ? setImmediate(draw) : commands.push(command)),
    ...host,
  });
  onTestFinished(() => video.close());
  await draw();
  return { video, commands, reports, url: /http:\S+/.exec(reports.join(" "))?.[0] ?? "" };
}
