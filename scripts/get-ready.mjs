// Runs before `npm start` and `npm test`, so that both work in a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const installed = existsSync(new URL("../node_modules/tsx/package.json", import.meta.url));
// Installing builds too, through the `prepare` script.
const command = installed ? ["run", "--silent", "build"] : ["ci", "--include=dev", "--no-audit", "--no-fund"];
const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...command], { stdio: "inherit" });
process.exit(status ?? 1);
