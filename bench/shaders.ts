// What tapline adds to a shader: a raymarcher's frame against a bare draw and read-back on the same driver, and memory
// over many saves. An argument below 1 runs that share of the repeats, at that share of the size.

import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { openForEditing } from "../src/cli/edit.ts";
import { openOfflineShow } from "../src/cli/offline-show.ts";
import { loadDemo, OFFLINE } from "../src/session/production.ts";
import { openGl } from "../src/shader/node/open-gl.ts";
import { GL } from "../src/shader/renderer/gl.ts";
import { collectGarbage } from "../src/threads/v8-tuning.ts";
import { writeFiles } from "../test/support/write-files.ts";
import { scratchFolder } from "./support/scratch-folder.ts";
import { header, median, row } from "./support/statistics.ts";

const share = Number(process.argv[2] ?? 1);
const [width, height] = [Math.round(1920 * share), Math.round(1080 * share)];
const FRAMES = 30;
const SAVES = Math.ceil(100 * share);

const VERTEX = `#version 330 core
void main() { gl_Position = vec4(2.0 * vec2((gl_VertexID & 1) * 2, gl_VertexID & 2) - 1.0, 0.0, 1.0); }`;
const raymarcher = (red: number): string => `#version 330 core
uniform float time;
uniform vec2 resolution;
out vec4 color;
float map(vec3 p) { return min(length(mod(p, 4.0) - 2.0) - 0.9 - 0.1 * sin(3.0 * p.x + time), p.y + 1.5); }
void main() {
  vec3 ray = normalize(vec3((2.0 * gl_FragCoord.xy - resolution) / resolution.y, 1.5)), p = vec3(0.0, 0.0, time);
  for (int i = 0; i < 64; i++) {
    float d = map(p);
    if (d < 0.001) break;
    p += d * ray;
  }
  vec2 e = vec2(0.01, 0.0);
  vec3 normal = normalize(vec3(map(p + e.xyy), map(p + e.yxy), map(p + e.yyx)) - map(p));
  color = vec4(${red}.0 / 255.0, 0.5 + 0.5 * normal.xy, 1.0);
}`;
const folder = writeFiles(scratchFolder(), { "demo.yaml": "scenes: [shader(file=a.glsl)]", "a.glsl": raymarcher(0) });
console.error = (): void => {};

/** Draws in this process, with nothing of tapline but the way to the driver. */
function bareDrawing(): (seconds: number) => void {
  const gl = openGl();
  const program = gl.createProgram();
  for (const [type, text] of [
    [GL.VERTEX_SHADER, VERTEX],
    [GL.FRAGMENT_SHADER, raymarcher(0)],
  ] as const) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  const texture = gl.createTexture();
  gl.bindTexture(GL.TEXTURE_2D, texture);
  gl.texImage2D(GL.TEXTURE_2D, 0, GL.RGBA8, width, height, 0, GL.RGBA, GL.UNSIGNED_BYTE, null);
  gl.bindFramebuffer(GL.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, texture, 0);
  gl.viewport(0, 0, width, height);
  gl.uniform2fv(gl.getUniformLocation(program, "resolution") ?? 0, Float32Array.of(width, height));
  const pixels = new Uint8Array(4 * width * height);
  return (seconds) => {
    gl.uniform1fv(gl.getUniformLocation(program, "time") ?? 0, Float32Array.of(seconds));
    gl.drawArrays(GL.TRIANGLES, 0, 3);
    gl.readPixels(0, 0, width, height, GL.RGBA, GL.UNSIGNED_BYTE, pixels);
  };
}

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The two take turns, so that a busy moment costs both. */
async function compareFrames(): Promise<void> {
  const bare = bareDrawing();
  const { draw } = await openOfflineShow(await loadDemo(folder, {}, OFFLINE), { width, height });
  const pairs: [number, number][] = [];
  for (let frame = -2; frame < FRAMES; frame++) {
    const seconds = 1 + frame / 60;
    const pair: [number, number] = [await timed(() => bare(seconds)), await timed(() => draw(seconds))];
    if (frame >= 0) pairs.push(pair);
  }
  const [theirs, ours] = [median(pairs.map(([time]) => time)), median(pairs.map(([, time]) => time))];
  console.log(header("Raymarcher", "Bare ms", "tapline ms", "Ratio"));
  console.log(row(`${width}x${height}`, theirs.toFixed(1), ours.toFixed(1), (ours / theirs).toFixed(3)), "\n");
}

/** In MiB: JavaScript's heap, this process, and the driver's processes together. */
async function memory(): Promise<number[]> {
  collectGarbage();
  await sleep(100);
  const lines = String(execFileSync("ps", ["-eo", "rss=,args="])).split("\n");
  const drivers = lines.filter((line) => line.endsWith(`shader-driver.js ${process.pid}`));
  const { heapUsed, rss } = process.memoryUsage();
  const theirs = drivers.reduce((sum, line) => sum + 1024 * Number.parseInt(line, 10), 0);
  return [heapUsed, rss, theirs].map((bytes) => bytes / 2 ** 20);
}

/** Memory is first read after a fifth as many saves again, once the compilers' caches have filled. */
async function reloadOften(): Promise<void> {
  const set = ["connect=off", "listen=off"];
  const { player, run } = await openForEditing(folder, { video: "mem,size=160x90,fps=30", audio: "mem", set });
  const running = run();
  const save = (red: number): Promise<void> =>
    new Promise((resolve) => {
      writeFiles(folder, { "a.glsl": raymarcher(red) });
      const stop = player.drawn.subscribe(({ picture: { pixels } }) => {
        if (pixels[0] !== red) return;
        stop();
        resolve();
      });
    });
  const warmUp = Math.ceil(SAVES / 5);
  for (let red = 1; red <= warmUp; red++) await save(red);
  const before = await memory();
  const times: number[] = [];
  for (let red = warmUp + 1; red <= warmUp + SAVES; red++) times.push(await timed(() => save(red)));
  const sizes = (await memory()).map((after, index) => `${before[index]?.toFixed(1)} to ${after.toFixed(1)}`);
  console.log(header("Saves", "Median ms to its frame", "JavaScript MiB", "Resident MiB", "The driver's MiB"));
  console.log(row(SAVES, median(times).toFixed(0), ...sizes));
  player.stop();
  await running;
}

await compareFrames();
await reloadOften();
