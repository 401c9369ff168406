import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import type { Format } from "../audio/decode-music.ts";
import { codeCachePath, PROGRAM } from "../cli/load-program.ts";
import { TaplineError } from "../support/errors.ts";
import { packagePath } from "../support/package-path.ts";
import type { AssetUse } from "./asset-use.ts";
import { PLAYER_FOLDER } from "./layout.ts";
import type { Licenses } from "./licenses.ts";
import type { Staging } from "./staging.ts";

const ALWAYS = ["@kmamal/sdl"];
const FONTS = { sans: "@fontsource/inter", mono: "@fontsource/jetbrains-mono" };
const DECODERS: Record<Format, string> = { wav: "wav", mp3: "mp3", oga: "vorbis", opus: "opus", flac: "flac" };
/** Documents, types, source maps, native sources and the leavings of a native build. */
const NEVER_RUN = /\.(md|markdown|map|[cm]?ts|html|c|cc|cpp|h|hh|inc|gyp)$|^(build|browser|tests?)\//i;

interface Manifest {
  readonly version: string;
  readonly license?: string;
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
}

/** Copies tapline and the packages that playing this demo loads. Compilers, servers and other decoders stay out. */
export function stagePackages(use: AssetUse, music: Format | undefined, staging: Staging, licenses: Licenses): void {
  const { version, license } = manifestOf(packagePath());
  staging.write(`${PLAYER_FOLDER}/package.json`, JSON.stringify({ name: "tapline", version, type: "module" }));
  staging.copyFolder(packagePath("dist"), `${PLAYER_FOLDER}/dist`, (name) =>
    /^(chunks\/)?[^/]+\.(c?js|base64|cache)$/.test(name),
  );
  // With no such file the player would save one, and a release writes nothing. V8 ignores an empty one.
  const cache = codeCachePath(readFileSync(PROGRAM, "latin1"));
  if (!existsSync(cache)) staging.write(`${PLAYER_FOLDER}/dist/chunks/${basename(cache)}`, "");
  licenses.addFolder("tapline", `${version}, ${license}`, packagePath());
  licenses.addFolder("tapline-bundled", "what is built into tapline, such as its label font", packagePath("dist"));

  const needsCanvas = use.decodesImages || use.families.size > 0;
  const names = [
    ...ALWAYS,
    ...(music ? ["audio-decode"] : []),
    ...(needsCanvas ? ["@napi-rs/canvas"] : []),
    ...(use.runsShaders ? ["koffi"] : []),
    ...[...use.families].map((family) => FONTS[family]),
  ];
  const isNeeded = (owner: string, name: string): boolean => {
    // Its one dependency serves its installer.
    if (owner === "@kmamal/sdl") return false;
    return (
      owner !== "@audio/decode" || !name.startsWith("@audio/decode-") || name.endsWith(`-${music && DECODERS[music]}`)
    );
  };
  /** The source of each package's copy. */
  const placed = new Map<string, string>();
  const queue = names.map((name) => ({ name, from: packagePath(), owners: [PLAYER_FOLDER], optional: false }));
  for (const { name, from, owners, optional } of queue) {
    const source = findPackage(name, from);
    if (!source && optional) continue;
    if (!source) throw new TaplineError(`Cannot pack: the package ${name} is not installed. Install tapline again.`);
    const places = owners.map((owner) => `${owner}/node_modules/${name}`);
    const seen = places.findLast((place) => placed.has(place));
    if (seen && placed.get(seen) === source) continue;
    // A second version goes inside the package that needs it.
    const place = places.at(seen ? -1 : 0) as string;
    placed.set(place, source);
    const manifest = manifestOf(source);
    staging.copyFolder(source, place, name.startsWith("@fontsource/") ? isFontFile : (file) => !NEVER_RUN.test(file));
    licenses.addFolder(name, `${manifest.version}, ${manifest.license ?? "see its package.json"}`, source);
    for (const next of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
      if (!isNeeded(name, next)) continue;
      const isOptional = next in (manifest.optionalDependencies ?? {});
      queue.push({
        name: next,
        from: source,
        owners: [...(seen ? owners : [PLAYER_FOLDER]), place],
        optional: isOptional,
      });
    }
  }
}

function isFontFile(name: string): boolean {
  return /^(package\.json|LICENSE)$|-normal\.woff2$/.test(name);
}

function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;
}

/** By Node's own search, since many packages do not export their package.json. */
function findPackage(name: string, from: string): string | undefined {
  const folders = createRequire(join(from, "package.json")).resolve.paths("any-package") ?? [];
  const found = folders.map((folder) => join(folder, name)).find((path) => existsSync(join(path, "package.json")));
  return found && realpathSync(found);
}
