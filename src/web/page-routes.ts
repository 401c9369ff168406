import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { packagePath } from "../support/package-path.ts";
import type { Route, Routes } from "./routes.ts";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".woff2": "font/woff2",
};

/** Serves the files of a page that the build has bundled, with its index.html at `/`. */
export function pageRoutes(page: "player" | "scenes"): Routes {
  const folder = packagePath("dist", "pages", page);
  return Object.fromEntries(
    readdirSync(folder).map((name): [string, Route] => [
      name === "index.html" ? "/" : `/${name}`,
      async () => ({ type: TYPES[extname(name)] ?? "text/plain", body: await readFile(join(folder, name)) }),
    ]),
  );
}
