import { describe, expect, it } from "vitest";
import { MESSAGE_LIMIT } from "../../src/web/routes.ts";
import { BLUE, HOSTILE, openText, RED, startDemo, writeDemo } from "./running-demo.ts";

describe("the text client", () => {
  it("lists, shows, edits, pins and undoes", async () => {
    const { textPort, saved } = await startDemo();
    const { type, socket, closed } = await openText(textPort);
    // As telnet opens.
    socket.write(Buffer.from([255, 253, 3, 255, 251, 24]));
    expect(await type("list")).toBe(`> 0: ${RED}\r\n  1: ${BLUE}\r\nscenes> `);
    expect(await type("help")).toContain("randomize");
    expect(await type("lsit")).toContain('Did you mean "list"?');
    expect(await type("new moire(rings=sin(beats=4))")).toContain("Added scene 2.");
    expect(await type("show 2")).toMatch(/\/scenes\/\[2\]\/moire:n_rings = [\d.e-]+ \(signal\)/);
    await type("pin 2");
    expect(await type("list")).toContain("* 2: moire");
    expect(await type("transition 0 1 sine")).toMatch(/\/scene: 3 where.*\/scenes\/\[3\]\/mixer:T: 0/s);
    const before = saved();
    await type("randomize 2 0x5");
    const randomized = saved();
    expect(randomized).not.toBe(before);
    await type("undo");
    expect(saved()).toBe(before);
    await type("randomize 2 0x5");
    expect(saved()).toBe(randomized);
    await type("remove 0");
    expect(await type("show 0")).toContain("There is no scene 0");
    socket.end("edit 1 plasma\nlist\nedit 1 moi");
    expect(await closed).toContain("1: plasma");
    expect(saved()).toContain("plasma");
  });

  it("asks for each setting, checks each answer, and will not overwrite an edit made meanwhile", async () => {
    const { textPort, saved } = await startDemo();
    const [{ type }, other] = [await openText(textPort), await openText(textPort)];
    const answerAll = async (prompt: string, answers: Record<string, string>) => {
      for (let said = prompt; ; ) {
        const key = /(\w+) \[.*\]: $/.exec(said)?.[1];
        if (!key) return said;
        said = await type(answers[key] ?? "");
      }
    };
    expect(await type("new")).toContain("plasma");
    expect(await type("mixr")).toContain('Did you mean "mixer"?');
    expect(await type("mixer")).toContain("style [blend]: ");
    expect(await type("wipe")).toMatch(/Error.*style \[blend\]: $/s);
    const answers = { passes: "4", a_module: "moire(rings=5)", label: "my wipe" };
    expect(await answerAll(await type("paintroller"), answers)).toContain("Added scene 2.");
    expect(saved()).toContain('mixer(label="my wipe", style=paintroller, passes=4, a_module=moire(rings=5))');
    await answerAll(await type("edit 2"), { passes: "-" });
    expect(saved()).toContain("style=paintroller, a_module");

    await type("edit 2");
    expect(await type("cancel")).toContain("Nothing was changed");
    const prompt = await type("edit 2");
    await other.type("edit 2 plasma");
    expect(await answerAll(prompt, {})).toContain("changed elsewhere");
    expect(saved()).toMatch(/2: "?plasma/);
  });

  it("sends no control character to a terminal, and nor does tapline scenes", async () => {
    const label = JSON.stringify(HOSTILE);
    const { textPort, scenes } = await startDemo(writeDemo([`moire(label=${label})`], `title: "a\\e[2Jb"`));
    const { type, socket, closed } = await openText(textPort);
    const said = [await type("list"), await type("show 0"), await type(`new moire(label=${label})`)];
    said.push(await type("\u001b[31m\u009b"), (await scenes("list")).stdout);
    socket.write("quit\n");
    const greeting = await openText(textPort);
    greeting.socket.end();
    said.push(await closed, await greeting.closed);
    expect(said.join("").replace(/\r?\n/g, "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(said[0]!.split("\n")).toHaveLength(2);
    // What it shows can be typed back.
    expect(await (await openText(textPort)).type(`edit 0 ${/0: (.*)/.exec(said[0]!)![1]}`)).toContain("Replaced");
    expect(JSON.parse((await scenes("list", "--json")).stdout)[0].settings).toBe(`moire(label=${label})`);
  });

  it("drops HTTP requests and lines of over 2 MiB, running none of them", async () => {
    const { textPort, saved, scenes } = await startDemo();
    const before = saved();
    for (const opening of ["POST / HTTP/1.1\r\nHost: a\r\n\r\n", `new plasma${" ".repeat(MESSAGE_LIMIT)}\n`]) {
      const { socket, closed } = await openText(textPort);
      socket.write(`${opening}remove 0\n`);
      expect(await closed).not.toMatch(/Removed|Added|Unknown/);
    }
    expect(saved()).toBe(before);
    const mistaken = await scenes("--port", String(textPort), "list");
    expect([mistaken.status, mistaken.stderr]).toEqual([1, expect.stringContaining("web_port")]);
  });
});
