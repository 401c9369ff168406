// The engine in a worker. A page opened from a file cannot share memory, so each worker holds the whole demo and draws
// whole frames. They agree, since a frame depends on its time alone.
import type { KeyType } from "../../rocket/track.ts";
import { TrackSet } from "../../rocket/track-set.ts";
import { levelsOf } from "../audio/level-curves.ts";
import type { Module } from "../module/define-module.ts";
import { drawEachAlone } from "../module/draw-each-alone.ts";
import { Stage } from "../module/stage.ts";
import type { Picture, Size } from "../render/picture.ts";
import { noHelpers } from "../render/pool/protocol.ts";
import { Renderer } from "../render/renderer.ts";
import { resolveScene } from "../rkt/resolve-scene.ts";
import { Sequencer } from "../rkt/sequencer.ts";
import { createCatalog } from "../settings/catalog.ts";
import { messageOf, NoGraphics } from "../support/errors.ts";
import type { PackedDemo } from "./packed-demo.ts";
import { openPageClip } from "./page-clip.ts";
import { replayAssets } from "./recorded-assets.ts";
import type { ThreadReply, ThreadRequest } from "./thread-messages.ts";

export { portableMath } from "../support/portable-math.ts";

/** By name. An author's module is made by running its code, which may fail. */
type ModuleMakers = Readonly<Record<string, (demo: PackedDemo) => Module>>;
const TRIAL_SIZE = { width: 32, height: 18 };

type Answer = Omit<ThreadReply, "milliseconds">;

class DrawingThread {
  private sequencer: Sequencer | undefined;
  private picture: Picture | undefined;

  constructor(private readonly modules: ModuleMakers) {}

  async answer(request: ThreadRequest): Promise<Answer> {
    if (request.type === "open") return this.open(request.demo, request.checkpointBytes);
    const sequencer = this.sequencer as Sequencer;
    if (request.type === "hear") {
      const { stream } = sequencer.stage;
      stream.environment = { ...stream.environment, sound: request.sound };
      return {};
    }
    const picture = this.pictureOf(sequencer.stage.renderer, request.type === "try" ? TRIAL_SIZE : request.size);
    if (request.type === "try") return tryModules(sequencer, picture);
    if (request.type === "warm") return sequencer.warmUp(picture).then(() => ({}));
    try {
      await sequencer.stage.drawExactly(picture, request.seconds, sequencer.record);
    } catch (error) {
      if (request.strict) throw error;
    }
    const { spare, bytes } = request;
    const pixels = spare?.byteLength === bytes ? spare : new ArrayBuffer(bytes);
    new Uint8Array(pixels).set(picture.pixels);
    return { pixels };
  }

  private open(demo: PackedDemo, checkpointBytes: number): Answer {
    const modules: Module[] = [];
    for (const [module, make] of Object.entries(this.modules)) {
      try {
        modules.push(make(demo));
      } catch (error) {
        return { module, error: messageOf(error) };
      }
    }
    this.sequencer = openDemo(demo, modules, checkpointBytes);
    return {};
  }

  private pictureOf(renderer: Renderer, size: Size): Picture {
    if (this.picture?.width === size.width && this.picture.height === size.height) return this.picture;
    const old = this.picture;
    this.picture = undefined;
    if (old) renderer.releasePicture(old);
    this.picture = renderer.createPicture(size);
    return this.picture;
  }
}

/** Answers the page's requests, with these modules as the catalog. */
export function serveFrames(modules: ModuleMakers): void {
  const thread = new DrawingThread(modules);
  const reply = (message: ThreadReply): void => postMessage(message, { transfer: message.pixels && [message.pixels] });
  let turn = Promise.resolve();
  addEventListener("message", ({ data }: MessageEvent<ThreadRequest>) => {
    turn = turn.then(async () => {
      const start = performance.now();
      const result = await thread.answer(data).catch((error) => ({ error: messageOf(error) }));
      reply({ ...result, milliseconds: performance.now() - start });
    });
  });
}

async function tryModules({ stage, scenes }: Sequencer, picture: Picture): Promise<Answer> {
  let failure: Answer | undefined;
  for (const scene of scenes.values()) {
    await drawEachAlone(stage, scene, picture, 0, (problem) => {
      const module = stage.stream.contexts.get(problem.path)?.module.name;
      // There is no WebGL2 where `pack` tries a page.
      if ("error" in problem && !(problem.error instanceof NoGraphics)) failure ??= { module, error: problem.message };
    });
  }
  return failure ?? {};
}

function openDemo(demo: PackedDemo, modules: readonly Module[], checkpointBytes: number): Sequencer {
  const catalog = createCatalog(modules);
  const stage = new Stage({
    ...{ catalog, checkpointBytes, seed: demo.seed },
    assets: replayAssets(demo.assets, (path) => openPageClip(path, demo.clips?.[path])),
    renderer: new Renderer(1, noHelpers),
    // `pack` has already told the author.
    report: () => {},
  });
  const tracks = new TrackSet();
  for (const [name, numbers] of demo.tracks) {
    const keys = Array.from({ length: numbers.length / 3 }, (_, index) => {
      const [row = 0, value = 0, type] = numbers.subarray(3 * index);
      return { row, value, type: type as KeyType };
    });
    tracks.get(name).replace(keys);
  }
  if (demo.levels) {
    const [levels, { offset }] = [levelsOf(demo.levels.curves), demo.levels];
    const { stream } = stage;
    stream.environment = { ...stream.environment, levelAt: (band, seconds) => levels.levelAt(band, seconds + offset) };
  }
  const sequencer = new Sequencer(stage, tracks, demo.tempo);
  sequencer.setScenes(new Map(demo.scenes.map(([slot, settings]) => [slot, resolveScene(settings, slot, catalog)])));
  return sequencer;
}
