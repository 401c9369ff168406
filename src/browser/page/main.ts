// The script of a packed page: unpacks the demo, and gives it to the viewer and to `window.tapline`.
import { MAXIMUM_SIDE } from "../../render/canvas.ts";
import { fromBase64 } from "../../support/base64.ts";
import { messageOf } from "../../support/errors.ts";
import { unpackData } from "../packed-data.ts";
import type { PageContent } from "../packed-demo.ts";
import { unpackGlyphs } from "../packed-glyphs.ts";
import { unpackScript } from "../packed-script.ts";
import { connectControls, fillScreen } from "./controls.ts";
import { type DecodedMusic, decodeMusic } from "./decode-music.ts";
import { DrawingThreads } from "./drawing-threads.ts";
import { FrameQueue } from "./frame-queue.ts";
import { missingFeatures } from "./missing-features.ts";
import { PageClock } from "./page-clock.ts";
import { Playback } from "./playback.ts";
import { Screen } from "./screen.ts";
import { soundOf } from "./sound-of.ts";

const { body } = document;
const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const duration = Number(body.dataset.duration);
const clock = new PageClock();
const hasMusic = element("music").textContent !== "";
let opened: { playback: Playback; threads: DrawingThreads; screen: Screen } | undefined;

function fail(error: unknown): void {
  opened?.playback.stop();
  element("problem").textContent = messageOf(error);
  body.dataset.state = "failed";
}

/** The bytes in one of the page's data blocks, which is then dropped to spare the memory. */
function takeBlock(id: string): Uint8Array<ArrayBuffer> {
  const block = element(id);
  block.remove();
  return fromBase64(block.textContent ?? "");
}

async function unpack(): Promise<PageContent> {
  const stream = new Blob([takeBlock("content")]).stream().pipeThrough(new DecompressionStream("gzip"));
  const content = unpackData(new Uint8Array(await new Response(stream).arrayBuffer())) as PageContent;
  return { ...content, demo: { ...content.demo, assets: unpackGlyphs(content.demo.assets, content.glyphs) } };
}

async function loadMusic({ music }: PageContent): Promise<DecodedMusic | undefined> {
  try {
    return music && (await decodeMusic(takeBlock("music").buffer, music));
  } catch {
    element("problem").textContent = "This browser cannot decode the music, so the demo plays in silence.";
    return undefined;
  }
}

async function open(): Promise<NonNullable<typeof opened>> {
  const missing = missingFeatures();
  if (missing.length > 0) {
    throw new Error(`This browser lacks ${missing.join(", ")}. Open the page in a current Firefox or Chrome.`);
  }
  const content = await unpack();
  const { endPath } = content;
  const { shaders } = content.demo;
  const screen = new Screen(document.querySelector("canvas") as HTMLCanvasElement, content.drawing);
  const threads = new DrawingThreads(unpackScript(content.engine), shaders !== undefined);
  const [music] = await Promise.all([loadMusic(content), threads.open(content.demo, screen.size(window.screen))]);
  if (music && shaders?.hearMusic) await threads.hear(soundOf(music));
  const frames = new FrameQueue({
    ...{ threads, adaptive: content.drawing.adaptive, onFailure: fail },
    fullSize: () => screen.size(),
    now: () => clock.now(),
  });
  const playback = new Playback({ clock, frames, music, duration, show: (frame) => screen.show(frame) });
  const finish = (): void => {
    if (endPath) navigator.sendBeacon(endPath);
  };
  const stop = (): void => {
    playback.stop();
    finish();
  };
  playback.changed.subscribe((state) => {
    body.dataset.state = state;
  });
  playback.ended.subscribe(() => {
    // The audience sees black, until someone touches the machine.
    body.dataset.state = "ended";
    finish();
  });
  connectControls({ playback, duration, play, stop, onFailure: fail });
  opened = { playback, threads, screen };
  if (body.dataset.state === "loading") body.dataset.state = "stopped";
  return opened;
}

async function play(): Promise<void> {
  if (hasMusic && "AudioContext" in window) clock.allowSound();
  await (await opening).playback.play();
}

function requireTime(seconds: number): void {
  if (!(Number.isFinite(seconds) && seconds >= 0))
    throw new RangeError(`${seconds} is not a time. Give seconds from 0.`);
}

const opening = open();
opening.catch(fail);
element("start").addEventListener("click", () => {
  body.dataset.state = "waiting";
  body.classList.add("idle");
  element("start").blur();
  void fillScreen();
  play().catch(fail);
});
for (const type of ["pointerdown", "keydown"]) {
  addEventListener(type, () => {
    if (body.dataset.state === "ended") body.dataset.state = "stopped";
    // A browser may have refused sound to a script's `play`, or lost its device since.
    if (opened?.playback.running) void play();
  });
}

const tapline = {
  ready: opening.then(() => {}),
  duration,
  get time(): number {
    return opened?.playback.time ?? 0;
  },
  /** The time of the frame on the screen. */
  get shown(): number | undefined {
    return opened?.screen.shown;
  },
  play,
  pause: async (): Promise<void> => (opened ?? (await opening)).playback.pause(),
  async seek(seconds: number): Promise<void> {
    requireTime(Math.max(seconds, 0));
    await (opened ?? (await opening)).playback.seek(seconds);
  },
  /** `spare` is an earlier result that is no longer needed. New memory for a frame can cost more than drawing it. */
  async frameAt(seconds: number, width: number, height: number, spare?: Uint8Array): Promise<Uint8Array> {
    requireTime(seconds);
    if (![width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAXIMUM_SIDE)) {
      throw new RangeError(`${width}x${height} is not a size. Give whole numbers from 1 to ${MAXIMUM_SIDE}.`);
    }
    const { threads } = await opening;
    if (spare instanceof Uint8Array && spare.length > 0) threads.recycle({ pixels: spare.buffer as ArrayBuffer });
    return new Uint8Array((await threads.draw(seconds, { width, height }, true)).pixels);
  },
};
// `fail` has shown it to the viewer, so nobody need listen.
tapline.ready.catch(() => {});
Object.assign(window, { tapline });
