import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { packData } from "../../browser/packed-data.ts";
import type { PageContent } from "../../browser/packed-demo.ts";
import { TaplineError } from "../../support/errors.ts";
import { packagePath } from "../../support/package-path.ts";

/** In base64 this is about the longest text that Node and browsers can hold. */
const MAXIMUM_BYTES = 360 * 2 ** 20;

/** The whole page. The demo's own texts are escaped, or inside its data. */
export function pageHtml(title: string, content: PageContent, musicFile: Uint8Array = new Uint8Array()): string {
  const packed = gzipSync(packData(content), { level: 9 });
  if (packed.length + musicFile.length > MAXIMUM_BYTES) {
    const limit = `${MAXIMUM_BYTES / 2 ** 20} MiB`;
    throw new TaplineError(`Cannot make a page: it is past the limit of ${limit}. Use smaller assets, or pack a .zip.`);
  }
  const built = (name: string): string => readFileSync(packagePath("dist", "browser", name), "utf8");
  const block = (id: string, bytes: Uint8Array): string =>
    `<script type="application/octet-stream" id="${id}">${Buffer.from(bytes).toString("base64")}</script>`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${built("style.css")}</style>
<body data-state="loading" data-duration="${content.end ?? Number.POSITIVE_INFINITY}">
<canvas role="img" aria-label="The demo"></canvas>
<main>
<h1 dir="auto">${escapeHtml(title)}</h1>
<button id="start" type="button" autofocus>Start</button>
<noscript>This demo needs JavaScript.</noscript>
<p id="problem" role="alert"></p>
<p class="keys"><kbd>Esc</kbd> stops <kbd>Space</kbd> pauses <kbd>← →</kbd> seek <kbd>F</kbd> full screen</p>
<details><summary>Made with tapline</summary><pre>${escapeHtml(built("../page-licenses.txt"))}</pre></details>
</main>
<footer>
<button type="button" value="Space"><span class="play">Play</span><span class="pause">Pause</span></button>
<time></time>
<input type="range" step="any" value="0" aria-label="Position">
<button type="button" value="f">Full screen</button>
<button type="button" value="Escape">Stop</button>
</footer>
${block("content", packed)}
${block("music", musicFile)}
<script>${built("page.js")}</script>
</html>
`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}
