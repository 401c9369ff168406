import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { eventually } from "./eventually.ts";
import { program, type Requirement } from "./requirements.ts";

export const xvfb: Requirement[] = ["Xvfb", "xdotool", "import", "openbox"].map(program);

export interface Screenshot {
  width: number;
  height: number;
  rgbAt(x: number, y: number): number[];
}

export interface Display {
  /** Add these to the environment of a program that should open its window here. */
  env: Record<string, string>;
  xdotool(...args: string[]): Promise<string>;
  /** Waits for a visible window whose title matches, focuses it and gives its id. */
  findWindow(title: string): Promise<string>;
  screenshot(window?: string): Promise<Screenshot>;
  close(): Promise<void>;
}

async function stop(child: ChildProcess) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, "exit");
}

/** A private X display with a window manager, which focus and full screen need. */
export async function startDisplay(size = "800x600"): Promise<Display> {
  const server = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", `${size}x24`, "-nolisten", "tcp", "-noreset"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [number] = await once(server.stdout, "data");
  const env = { DISPLAY: `:${String(number).trim()}`, SDL_VIDEODRIVER: "x11" };
  const options = { env: { ...process.env, ...env }, encoding: "buffer", maxBuffer: 1 << 27 } as const;
  const run = async (name: string, args: string[]) => (await promisify(execFile)(name, args, options)).stdout;
  const xdotool = async (...args: string[]) => String(await run("xdotool", args)).trim();
  const manager = spawn("openbox", ["--sm-disable"], { env: options.env, stdio: "ignore" });
  await eventually(() => xdotool("get_num_desktops"), 50);
  return {
    env,
    xdotool,
    findWindow: (title) =>
      eventually(async () => {
        const window = await xdotool("search", "--onlyvisible", "--limit", "1", "--name", title);
        await xdotool("windowactivate", window);
        if ((await xdotool("getwindowfocus")) !== window) throw new Error(`${title} is not focused`);
        return window;
      }, 50),
    async screenshot(window = "root") {
      const bytes = await run("import", ["-silent", "-window", window, "-depth", "8", "ppm:-"]);
      const [header, width, height] = /^P6\s(?:#.*\n)*(\d+) (\d+)\s255\s/.exec(bytes.toString("latin1", 0, 512))!;
      const rgbAt = (x: number, y: number) => {
        const at = header.length + (y * Number(width) + x) * 3;
        return [...bytes.subarray(at, at + 3)];
      };
      return { width: Number(width), height: Number(height), rgbAt };
    },
    async close() {
      await stop(manager);
      await stop(server);
    },
  };
}
