import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WebSocket } from "ws";
import { findProgram } from "./find-program.ts";

export const firefoxPath = ["firefox-esr", "firefox"].map(findProgram).find(Boolean);

/** With no names to look up, it reaches no other machine. */
const PREFERENCES = { "network.dns.disabled": true, "network.connectivity-service.enabled": false };

export interface Firefox {
  open(url: string): Promise<void>;
  /** The value of an expression in the page, which must be JSON. */
  evaluate<Value>(expression: string): Promise<Value>;
  close(): Promise<void>;
}

/** The system's own Firefox, which Playwright cannot drive, through WebDriver BiDi. Headless unless given a display. */
export async function launchFirefox(display?: Record<string, string>): Promise<Firefox> {
  const profile = mkdtempSync(join(tmpdir(), "tapline-firefox-"));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const flags = ["--no-remote", "--profile", profile, "--remote-debugging-port=0", ...(display ? [] : ["--headless"])];
  const child = spawn(firefoxPath!, flags, {
    env: { ...process.env, HOME: profile, ...display },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const address = await new Promise<string>((resolve, reject) => {
    let said = "";
    child.stderr.on("data", (chunk) => {
      said += chunk;
      const found = /BiDi listening on (\S+)\n/.exec(said);
      if (found) resolve(found[1]!);
    });
    child.on("exit", () => reject(new Error(`Firefox ended: ${said}`)));
  });
  const socket = new WebSocket(`${address}/session`);
  await once(socket, "open");
  const waiting = new Map<number, (reply: { result?: unknown; message?: string }) => void>();
  socket.on("message", (data) => {
    const reply = JSON.parse(String(data));
    waiting.get(reply.id)?.(reply);
  });
  const ask = <Result>(method: string, params: object) =>
    new Promise<Result>((resolve, reject) => {
      const id = waiting.size + 1;
      waiting.set(id, ({ result, message }) => (result ? resolve(result as Result) : reject(new Error(message))));
      socket.send(JSON.stringify({ id, method, params }));
    });
  await ask("session.new", { capabilities: {} });
  const { contexts } = await ask<{ contexts: { context: string }[] }>("browsingContext.getTree", {});
  const { context } = contexts[0]!;
  return {
    open: (url) => ask("browsingContext.navigate", { context, url, wait: "complete" }),
    async evaluate(source) {
      const expression = `Promise.resolve(${source}).then((value) => JSON.stringify(value ?? null))`;
      type Evaluated = { result?: { value: string }; exceptionDetails?: { text: string } };
      const reply = await ask<Evaluated>("script.evaluate", { expression, target: { context }, awaitPromise: true });
      if (!reply.result) throw new Error(reply.exceptionDetails?.text);
      return JSON.parse(reply.result.value);
    },
    async close() {
      socket.terminate();
      child.kill("SIGKILL");
      await once(child, "exit");
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
