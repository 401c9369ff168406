// Runs the program with this process's arguments, and saves the bytecode of every function that it ran.
import v8 from "node:v8";
import { loadProgram } from "../../src/cli/load-program.ts";

// V8 refuses a cache that was made with other flags than those that a process starts with.
v8.setFlagsFromString = () => {};
const { saveCache } = loadProgram();
process.on("exit", (status) => {
  if (status === 0) saveCache();
});
