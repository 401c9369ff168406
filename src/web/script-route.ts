import type { Route, WebResponse } from "./routes.ts";

/** Serves a TypeScript entry point as one browser module, bundled when it is first asked for. */
export function scriptRoute(entryPoint: string): Route {
  let bundled: WebResponse | undefined;
  return async () => {
    if (bundled === undefined) {
      const { build } = await import("esbuild");
      const { outputFiles } = await build({
        entryPoints: [entryPoint],
        bundle: true,
        write: false,
        format: "esm",
        target: "es2022",
        logLevel: "silent",
      });
      bundled = { type: "text/javascript; charset=utf-8", body: outputFiles[0]?.contents ?? "" };
    }
    return bundled;
  };
}
