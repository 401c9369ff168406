#!/usr/bin/env node
import { Command } from "commander";
import { registerTracks } from "./tracks.ts";

const program = new Command("tapline");
registerTracks(program);
await program.parseAsync();
