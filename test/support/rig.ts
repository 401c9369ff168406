import { createHash } from "node:crypto";
import { builtinModules } from "../../modules/index.gen.ts";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import type { Context } from "../../src/module/context.ts";
import type { Module } from "../../src/module/define-module.ts";
import { Stage } from "../../src/module/stage.ts";
import { createRenderer } from "../../src/render/create-renderer.ts";
import type { Renderer } from "../../src/render/renderer.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";

const renderers = new Map<number, Renderer>();

/** One renderer for each thread count, with its workers up. They end with the test process. */
export async function sharedRenderer(threads = 1): Promise<Renderer> {
  const renderer = renderers.get(threads) ?? createRenderer(threads);
  renderers.set(threads, renderer);
  while (!renderer.pool.ready) await new Promise((resolve) => setTimeout(resolve, 5));
  return renderer;
}

export interface RigOptions {
  threads?: number;
  seed?: number;
  /** Beside the built-in ones. */
  modules?: Module[];
  folder?: string;
  report?: (message: string) => void;
  checkpointBytes?: number;
}

/** A module mounted at /module, to draw frames of. */
export class Rig {
  private constructor(
    readonly stage: Stage,
    readonly root: Context,
  ) {}

  static async of(settings: string, options: RigOptions = {}): Promise<Rig> {
    const catalog = createCatalog([...builtinModules, ...(options.modules ?? [])]);
    const stage = new Stage({
      renderer: await sharedRenderer(options.threads),
      catalog,
      assets: folderAssets(options.folder ?? "."),
      seed: options.seed ?? 1,
      report: options.report ?? (() => {}),
      checkpointBytes: options.checkpointBytes,
    });
    return new Rig(stage, stage.mount(resolveSettings(settings, catalog, "/module"), "/module"));
  }

  /** The exact frame's RGBA bytes. Throws where a module fails. */
  async draw(time: number, width = 64, height = 36): Promise<Uint8Array> {
    const picture = this.stage.renderer.createPicture({ width, height });
    try {
      await this.stage.drawExactly(picture, time, (frame) => frame.draw(this.root));
      return new Uint8Array(picture.pixels);
    } finally {
      this.stage.renderer.releasePicture(picture);
    }
  }

  /** Holds a pipe at a value for all time, or releases it. */
  hold(path: string, value: number | undefined): void {
    const pipe = this.stage.stream.pipes.get(path);
    if (!pipe) throw new Error(`no pipe at ${path}`);
    this.stage.stream.override(pipe, value, 0);
  }

  close(): void {
    this.root.destroy();
  }
}

/** One frame from a fresh start. */
export async function drawOnce(settings: string, time: number, width = 64, height = 36, options: RigOptions = {}) {
  const rig = await Rig.of(settings, options);
  try {
    return await rig.draw(time, width, height);
  } finally {
    rig.close();
  }
}

/** Stands for a frame in assertions, where a diff of its bytes would be slow and unreadable. */
export function digest(pixels: Uint8Array): string {
  return createHash("sha1").update(pixels).digest("hex");
}

export function pixelAt(pixels: Uint8Array, width: number, x: number, y: number): number[] {
  return [...pixels.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
}

export function reds(pixels: Uint8Array): number[] {
  return [...pixels.filter((_, index) => index % 4 === 0)];
}
