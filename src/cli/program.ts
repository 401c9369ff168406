import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { packagePath } from "../support/package-path.ts";
import { examples, lazily, subcommandsOf } from "./declare-command.ts";
import { DEMO, withDemoOptions, withDrawingOptions, withLiveOptions } from "./options.ts";
import { registerScenes } from "./scenes.ts";
import { registerTracks } from "./tracks.ts";
import { explainUsageErrors, unknownCommand } from "./usage-errors.ts";

/** Declares every command. Each loads its work only when it runs, which keeps start-up short. */
export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string };
  const program = new Command("tapline").version(version).exitOverride().enablePositionalOptions().helpCommand(true);

  withLiveOptions(program)
    .description("Sequence real-time visuals to music from a GNU Rocket editor. With no command, it plays one module.")
    .option("--module <settings>", "the module and its settings (default: rtv)")
    .option("--defaults", "take the default for whatever is not given, in place of asking")
    .option("--go", "start without waiting for Enter")
    .argument("[command]")
    .usage("[options] [command]")
    .addHelpText("after", examples("init my-demo", "edit my-demo", '--module="moire(rings=40)" --defaults --go'))
    .action(async (word: string | undefined, options) => {
      const names = program.commands.map((command) => command.name());
      if (word !== undefined) throw await unknownCommand(word, names);
      await (await import("./run-module.ts")).runModule(options);
    });
  const command = subcommandsOf(program);

  withLiveOptions(command("play", "replay a demo from its exported tracks", "play demo.yaml --video=sdl,fullscreen=on"))
    .argument("<demo>", DEMO)
    .addHelpText("after", "\nEsc quits, Space pauses, the arrows seek, Home rewinds and F is full screen.")
    .action(lazily(() => import("./play.ts"), "play"));

  withLiveOptions(command("edit", "play a demo connected to a Rocket editor and the scenes clients", "edit demo.yaml"))
    .argument("<demo>", DEMO)
    .action(lazily(() => import("./edit.ts"), "edit"));

  const renders = [
    "render demo.yaml --out demo.mp4",
    "render --module=plasma --at 2.5 --size 640x360 --out plasma.png",
  ];
  withDrawingOptions(command("render", "draw a demo or a module to video, pictures or raw frames", ...renders))
    .argument("[demo]", DEMO)
    .option("--module <settings>", "a module to draw in place of a demo")
    .requiredOption("-o, --out <out>", ".mp4, .mkv, .webm, .png (%05d for a sequence), .y4m, .rgba, - or null")
    .option("--size <WxH>", "the picture's size", "1920x1080")
    .option("--fps <n>", "frames a second", "60")
    .addOption(new Option("--quality <quality>", "a draft encodes several times as fast").choices(["high", "draft"]))
    .option("--encoder <name>", "ffmpeg's video encoder and any options, such as h264_nvenc or libx265,crf=20")
    .option("--from <t>", "where to start: seconds (12.5), m:ss or a row (r256)")
    .option("--to <t>", "where to stop (default: the demo's end)")
    .option("--at <t>", "draw the one frame at this time")
    .option("--shard <i/n>", "draw only this part of the frames; 1/4 is the first quarter")
    .option("--profile", "print the time that each scene and layer took")
    .option("--json", 'end with {"frames":...,"seconds":...,"fps":...}')
    .action(lazily(() => import("./render.ts"), "render"));

  command("join", "join shards without re-encoding, adding the music once", "join demo.mp4 part-*.mp4 --demo demo.yaml")
    .argument("<out>", "the whole video")
    .argument("<part...>", "every shard, in any order")
    .option("--demo <demo>", "the demo whose music to add")
    .action(lazily(() => import("./join.ts"), "join"));

  withDemoOptions(command("check", "list a demo's scenes in time, and find its faults", "check demo.yaml --flashes"))
    .argument("<demo>", DEMO)
    .option("--flashes", "also draw every frame, and warn of more than 3 flashes in a second")
    .action(lazily(() => import("./check.ts"), "check"));

  command("init", "start a demo that plays at once", "init my-demo")
    .argument("<dir>", "its folder, which is made if need be")
    .action(lazily(() => import("./init.ts"), "init"));

  registerScenes(program);

  withDemoOptions(
    command(
      "pack",
      "make a zip or a page that plays a demo with nothing installed",
      "pack demo.yaml --out demo.zip",
      "pack demo.yaml --out demo.html",
    ),
  )
    .argument("<demo>", DEMO)
    .requiredOption("-o, --out <file>", ".zip for the system that this runs on, or .html for any browser")
    .option("--size <WxH>", "always draw at this size, scaled to the screen (default: the screen's)")
    .option("--max-size <WxH>", "draw no larger than this")
    .option("--seed <hex>", "the seed of everything random")
    .action(lazily(() => import("./pack.ts"), "pack"));

  registerTracks(program);

  command("tempo", "find a tune's tempo and first beat", "tempo song.ogg", "tempo song.ogg --near 170 --json")
    .argument("<music>", "a music file")
    .option("--near <bpm>", "the rough tempo, where half or twice the right one is found")
    .option("--json", 'print {"bpm":...,"offset":...}')
    .action(lazily(() => import("./tempo.ts"), "tempo"));

  command(
    "modules",
    "list the modules, or describe one",
    "modules",
    "modules mixer --json",
    "modules shader tunnel.glsl",
  )
    .argument("[name]", "a module, or rkt")
    .argument("[file]", "a shader, whose uniforms are then listed too")
    .option("--demo <demo>", "include this demo's own modules")
    .option("--json", "print the declarations as JSON")
    .action(lazily(() => import("./modules.ts"), "listModules"));

  explainUsageErrors(program);
  // This comes last, since the commands would inherit it.
  return program.allowExcessArguments();
}
