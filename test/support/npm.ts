import { execFile } from "node:child_process";
import { promisify } from "node:util";

// What `npm run` tells its script about this checkout must not reach other projects.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_(ENV|PATH))/.test(key),
  ),
);

/** Runs a program in another project, and gives its stdout. */
export async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error}\n${(error as { stdout: string }).stdout}`);
  }
}

export const node = (cwd: string, ...args: string[]) => run(cwd, process.execPath, ...args);
/** The npm that runs the tests. */
export const npm = (cwd: string, ...args: string[]) => node(cwd, process.env.npm_execpath!, ...args);
