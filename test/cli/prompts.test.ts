import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { quoteForShell } from "../../src/cli/command-line.ts";
import { eventually } from "../support/eventually.ts";
import { describeWith, program } from "../support/requirements.ts";
import { TAPLINE, TaplineProcess } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const MEM = ["--video=mem(fps=5, size=16x16, ratio=full)", "--audio=mem", "--threads=1", "--print-module-contexts"];

/** The command in a terminal of its own, which afterwards shows its status and the terminal's modes. */
function terminal(...args: string[]) {
  const socket = join(temporaryFolder(), "tmux");
  const tmux = (...words: string[]) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...words], { encoding: "utf8" });
  const command = [process.execPath, TAPLINE, ...args].map((word) => quoteForShell(word)).join(" ");
  const script = `trap : INT; ${command}; echo "status $?"; stty -a; cat`;
  tmux("new-session", "-d", "-x", "200", "-y", "200", "sh", "-c", script);
  onTestFinished(() => void tmux("kill-server"));
  const screen = () => tmux("capture-pane", "-p", "-J");
  const see = (pattern: RegExp | string) => eventually(() => expect(screen()).toMatch(pattern), 20);
  const press = (...keys: string[]) => tmux("send-keys", ...keys);
  const cursor = () => /● (.*)/.exec(screen())?.[1] ?? "";
  return {
    ...{ screen, see, press },
    /** Waits for a menu, moves down to a line and takes it. */
    async choose(question: string, line: string) {
      await see(new RegExp(`◆ +${question}[^└]*● [^└]*└`));
      while (!cursor().startsWith(line)) {
        const before = cursor();
        press("Down");
        await eventually(() => expect([before, ""]).not.toContain(cursor()), 10);
      }
      press("Enter");
    },
    async type(question: string, text: string) {
      await see(new RegExp(`◆ +${question}`));
      press("-l", text);
      await see(new RegExp(`◆ +${question}[^└]*${text.replace(/\W/g, "\\$&")}`));
      press("Enter");
    },
  };
}

describeWith([program("tmux")], "setup on a terminal", () => {
  test("asks for the module, its settings and the outputs, prints the command and waits for Enter", async () => {
    const { choose, type, see, press, screen } = terminal("--seed=7", "--threads=1", "--print-module-contexts");
    await type("Module", "moire");
    await choose("Settings of moire", "centers");
    await choose("centers", "Another value");
    await type("centers", "99");
    await see("99 is too large");
    press("BSpace", "Enter");
    await choose("Settings of moire", "rings");
    await choose("rings", "Another value");
    await type("rings", "sin(hz=2)");
    await choose("Settings of moire", "Done");
    await choose("Video", "mem");
    await choose("Settings of mem", "size");
    await type("size", "16x16");
    await choose("Settings of mem", "Done");
    await choose("Audio", "mem");
    await see("Press Enter to start");
    expect(screen()).toContain(
      "tapline --seed=0x7 --module='moire(centers=9, rings=sin(hz=2))' --video='mem(size=16x16)' --audio=mem --defaults --go",
    );
    expect(screen()).not.toContain("Module contexts");
    press("Enter");
    await see("/module/moire: moire");
    press("C-c");
    await see("status 0");
  });

  test("offers only missing settings that have an effect, goes into nested modules, and takes the other defaults", async () => {
    const { choose, type, see, screen } = terminal("--module=mixer,t=normal", "--go", ...MEM);
    await see(/b_module = compose/);
    expect(screen()).not.toMatch(/passes| t = /);
    await choose("Settings of mixer", "style");
    await choose("style", "paintroller");
    await see("passes = 8");
    await choose("Settings of mixer", "b_module");
    await type("b_module", "compose");
    await choose("Settings of mixer/b_module/compose", "layers");
    await choose("mixer/b_module/compose/layers", "Remove all");
    await choose("mixer/b_module/compose/layers", "Add");
    await type("Module", "plasma");
    await choose("Settings of .*plasma", "blend");
    await choose("blend", "add");
    await choose("Settings of .*plasma", "Take the defaults");
    await see("/module/mixer/b_module/compose/layers/[0]/plasma: plasma");
    expect(screen()).toContain(
      "--module='mixer(style=paintroller, t=normal, b_module=compose(layers=[plasma(blend=add)]))'",
    );
  });

  test.each([
    ["a question", ["--module=moire"], "Settings of moire"],
    ["the wait for Enter", ["--module=moire", "--defaults"], "Press Enter"],
  ])("Ctrl-C at %s leaves the terminal as it was", async (_, args, shown) => {
    const { see, press, screen } = terminal(...args, ...MEM);
    await see(shown);
    press("C-c");
    await see(/status 130[\s\S]* icanon .* echo /);
    expect(screen()).not.toMatch(/Module contexts|Error/);
  });

  test("reports a mistake before any question", async () => {
    const { see, screen } = terminal("--video=mem,fsp=3");
    await see("status 2");
    expect(screen()).toMatch(/^\/video\/mem: unknown setting "fsp"/);
  });
});

test("with no terminal it starts without asking, though its input stays open", async () => {
  const running = new TaplineProcess(["--module=moire", ...MEM]);
  await running.waitFor(/^tapline .*--module=moire [\s\S]*Module contexts/);
  expect((await running.stop()).status).toBe(0);
});
