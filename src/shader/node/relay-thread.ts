// Starts the driver's process, and passes messages on while the main thread waits.
import { fork } from "node:child_process";
import { workerData } from "node:worker_threads";
import { packagePath } from "../../support/package-path.ts";
import { type RelaySetup, type Reply, type Request, Shared } from "./driver-protocol.ts";

/** Mesa is told to accept what the drivers that shaders are written on accept, and to zero variables as WebGL does. */
const MESA_OPTIONS = {
  glsl_zero_init: "true",
  allow_glsl_builtin_const_expression: "true",
  allow_glsl_builtin_variable_redeclaration: "true",
  allow_glsl_cross_stage_interpolation_mismatch: "true",
  allow_extra_pp_tokens: "true",
};

const { port, shared, exchange } = workerData as RelaySetup;
// SDL's dummy driver has no OpenGL.
const { SDL_VIDEODRIVER, NODE_OPTIONS: _, ...inherited } = process.env;
const driver = fork(packagePath("dist", "shader-driver.js"), [String(process.pid)], {
  env: { ...MESA_OPTIONS, ...inherited, ...(SDL_VIDEODRIVER !== "dummy" && { SDL_VIDEODRIVER }) },
  execArgv: [],
  serialization: "advanced",
  stdio: ["ignore", "ignore", "ignore", "ipc", exchange],
});

function pass(reply: Reply): void {
  port.postMessage(reply);
  Atomics.add(shared, Shared.replies, 1);
  Atomics.notify(shared, Shared.replies);
}

function end(cause: string): void {
  if (Atomics.exchange(shared, Shared.ended, 1) === 1) return;
  pass({ error: `the graphics driver stopped (${cause})`, kind: "lost" });
  port.close();
}

Atomics.store(shared, Shared.processId, driver.pid ?? 0);
driver.on("message", pass);
driver.on("error", (error) => end(error.message));
driver.on("exit", (status, signal) => end(signal ?? `status ${status}`));
// A message that cannot be sent means that the process has ended, which is reported above.
port.on("message", (request: Request | "end") =>
  request === "end" ? driver.kill("SIGKILL") : driver.send(request, () => {}),
);
