#!/usr/bin/env node
import { BEFORE_TUNING } from "../threads/before-tuning.ts";
import { loadProgram } from "./load-program.ts";

/** Commands that load the engine and are expected to write files. */
const SAVING_COMMANDS = ["play", "edit", "render", "pack"];

const { isCached, saveCache } = loadProgram();
// The build was made with another Node. V8 refuses bytecode that is saved after its flags have changed.
if (!isCached && SAVING_COMMANDS.includes(process.argv[2] ?? "")) process.once(BEFORE_TUNING, saveCache);
