// Runs the program with this process's arguments, and saves the bytecode of every function that it ran.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import v8 from "node:v8";
import { codeCachePath, loadProgram, PROGRAM } from "../../src/cli/load-program.ts";

// V8 refuses a cache that was made with other flags than those that a process starts with.
v8.setFlagsFromString = () => {};
const script = loadProgram();
process.on("exit", (status) => {
  if (status !== 0) return;
  const path = codeCachePath(readFileSync(PROGRAM, "latin1"));
  writeFileSync(`${path}.new`, script.createCachedData());
  renameSync(`${path}.new`, path);
});
