import { decodeMusic } from "../../audio/decode-music.ts";
import type { Music } from "../../audio/music.ts";
import type { PageContent } from "../../browser/packed-demo.ts";
import { packGlyphs } from "../../browser/packed-glyphs.ts";
import { packScript } from "../../browser/packed-script.ts";
import { bundleEngine } from "./bundle-engine.ts";
import { collectDemo, type PageRelease } from "./collect-demo.ts";
import { landmarkOf } from "./pack-music.ts";
import { pageHtml } from "./page-html.ts";
import { tryEngine } from "./try-engine.ts";

export interface PageOptions extends Pick<PageContent, "drawing" | "endPath"> {
  /** Makes the file that the page holds of the music at a path. Without it the page is silent. */
  readonly encodeMusic?: (path: string, music: Music) => Uint8Array | Promise<Uint8Array>;
  readonly signal?: AbortSignal;
}

/** A demo as one HTML file, whose engine has been tried. A TaplineError says why a demo cannot run in a page. */
export async function makePage(release: PageRelease, options: PageOptions): Promise<string> {
  const { drawing, endPath, encodeMusic, signal } = options;
  const source = release.demo.settings.music;
  const decoded = source && (await decodeMusic(source.path, signal));
  const { demo, modules, end } = await collectDemo(release, decoded, signal);
  const engine = await bundleEngine(modules, demo.shaders !== undefined);
  await tryEngine(engine, demo);
  const music = encodeMusic &&
    decoded && { sampleRate: decoded.sampleRate, offset: source.offset, landmark: landmarkOf(decoded) };
  const musicFile = decoded && (await encodeMusic?.(source.path, decoded));
  const adaptive = drawing.adaptive && !demo.shaders?.haveFeedback;
  const { assets, glyphs } = packGlyphs(demo.assets);
  return pageHtml(
    release.title,
    {
      engine: packScript(engine),
      demo: { ...demo, assets },
      glyphs,
      end,
      drawing: { ...drawing, adaptive },
      music,
      endPath,
    },
    musicFile,
  );
}
