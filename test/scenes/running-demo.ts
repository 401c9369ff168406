import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import type { Reply, Topics } from "../../src/scenes/protocol.ts";
import { eventually } from "../support/eventually.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

export const RED = "blank(color=#ff0000)";
export const BLUE = "blank(color=#0000ff)";
export const HOSTILE = '<script>window.hacked=1</script><img src=x onerror="hacked=1">\'\n\u001b[2J\u009b31m\u202e';
export const OUTPUTS = ["--video=mem,size=64x36,fps=30", "--audio=mem", "--threads=1"];

export function writeDemo(scenes: string[], header = ""): string {
  const file = join(temporaryFolder(), "demo.yaml");
  const slots = scenes.map((settings, slot) => `  ${slot}: ${JSON.stringify(settings)}\n`);
  writeFileSync(file, `format: 1\n${header}\nscenes:\n${slots.join("")}`);
  return file;
}

/** `--set` flags for free ports and no editor, with `settings` on top. */
export function setFlags(settings: Record<string, unknown> = {}): string[] {
  const all = { connect: "off", listen: "on", listen_port: 0, web_port: 0, ...settings };
  return Object.entries(all).map(([key, value]) => `--set=${key}=${value}`);
}

export async function attach(process: TaplineProcess) {
  const [, address, textPort] = await process.waitFor(/Edit the scenes at (\S+)\nOr as text: nc \S+ (\d+)\n/);
  const printed = new URL(address!);
  const port = Number(printed.port);
  return {
    process,
    printed,
    port,
    textPort: Number(textPort),
    url: `http://127.0.0.1:${port}/`,
    scenes: (...args: string[]) => tapline(["scenes", "--port", String(port), ...args]),
  };
}

/** `tapline edit` as a real process, on a file or on a new one with these scenes. */
export async function startDemo(scenes: string[] | string = [RED, BLUE], settings = {}, env = {}) {
  const file = typeof scenes === "string" ? scenes : writeDemo(scenes);
  const process = new TaplineProcess(["edit", file, ...OUTPUTS, ...setFlags(settings)], { env });
  return { ...(await attach(process)), file, saved: () => readFileSync(file, "utf8") };
}

export async function openSocket(port: number, query = "") {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/socket${query}`);
  const state = {} as Topics;
  const waiting: ((reply: Reply) => void)[] = [];
  socket.on("message", (data) => {
    const message = JSON.parse(String(data));
    if (message.type === "reply") waiting.shift()?.(message);
    else Object.assign(state, { [message.type]: message.state });
  });
  await once(socket, "open");
  onTestFinished(() => socket.on("error", () => {}).terminate());
  const ask = (request: object | string) =>
    new Promise<Reply>((resolve) => {
      waiting.push(resolve);
      socket.send(typeof request === "string" ? request : JSON.stringify(request));
    });
  return { socket, state, ask };
}

export async function openText(port: number) {
  const socket = connect(port, "127.0.0.1").on("error", () => {});
  onTestFinished(() => void socket.destroy());
  let output = "";
  socket.setEncoding("utf8").on("data", (text) => {
    output += text;
  });
  const closed = new Promise<string>((resolve) => socket.on("close", () => resolve(output)));
  const prompt = () =>
    eventually(() => {
      if (!/(scenes>|\]:|Token:) $/.test(output)) throw new Error(`No prompt ends ${JSON.stringify(output)}`);
      return output;
    });
  await prompt();
  /** Gives what follows a line, up to and with the next prompt. */
  const type = (line: string) => {
    output = "";
    socket.write(`${line}\r\n`);
    return prompt();
  };
  return { socket, type, closed };
}
