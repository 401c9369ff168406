import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { connect } from "node:net";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { MESSAGE_LIMIT } from "../../src/web/routes.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor } from "../support/fake-editor.ts";
import { tapline } from "../support/tapline.ts";
import { BLUE, openSocket, openText, RED, startDemo, writeDemo } from "./running-demo.ts";

const RINGS = "/module/rkt/scenes/[0]/moire/n_rings";

async function post(port: number, body: string, headers = {}) {
  const sent = request({ host: "127.0.0.1", port, path: "/api", method: "POST", headers }).end(body);
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  return response.resume().statusCode;
}

describe("the scenes servers' guards", () => {
  it("bind to loopback, and refuse other sites, large messages, bad requests and outside files", async () => {
    const { process, port, printed, saved } = await startDemo();
    const before = saved();
    expect(printed.href).toBe(`http://127.0.0.1:${port}/`);
    expect(process.output).toContain("nc 127.0.0.1 ");
    const remove = JSON.stringify({ type: "remove", slot: 0 });
    for (const headers of [{ Host: "other.example" }, { Origin: "http://other.example" }]) {
      expect(await post(port, remove, headers)).toBe(403);
      await expect(once(new WebSocket(`ws://127.0.0.1:${port}/socket`, { headers }), "open")).rejects.toThrow("403");
    }
    expect(await post(port, remove.padEnd(MESSAGE_LIMIT + 1))).toBe(413);

    const { ask, socket } = await openSocket(port);
    for (const bad of [
      "{",
      "null",
      { type: "constructor" },
      { type: "add" },
      { type: "remove", slot: "0" },
      { type: "seek", seconds: 1e300 },
      { type: "override", path: "/nowhere", value: 1 },
      { type: "add", settings: "./module.ts" },
      { type: "add", settings: "text(font_file=../outside.ttf)" },
    ]) {
      expect(await ask(bad)).toMatchObject({ ok: false, kind: "input" });
    }
    socket.send(remove.padEnd(MESSAGE_LIMIT + 1));
    expect((await once(socket, "close"))[0]).toBe(1009);
    expect(saved()).toBe(before);
  });

  it("need the printed token on any other address", async () => {
    const { process, port, textPort, printed, scenes, saved } = await startDemo([RED], { listen_address: "0.0.0.0" });
    const token = printed.searchParams.get("token")!;
    expect(process.output).toContain(`needs this token: ${token}`);
    await expect(openSocket(port)).rejects.toThrow("401");
    expect(await (await openSocket(port, `?token=${token}`)).ask({ type: "list" })).toMatchObject({ ok: true });
    expect(await scenes("remove", "0")).toMatchObject({ status: 1, stderr: expect.stringContaining("--token") });
    expect((await scenes("--token", token, "list")).status).toBe(0);
    expect((await tapline(["scenes", `--port=${port}`, "list"], { env: { TAPLINE_TOKEN: token } })).status).toBe(0);

    const stranger = await openText(textPort);
    stranger.socket.write("remove 0\nremove 0\n");
    expect(await stranger.closed).toBe("Token: That is not the token. tapline printed it when it started.\r\n");
    const friend = await openText(textPort);
    await friend.type(token);
    expect(await friend.type("list")).toContain(RED);
    expect(saved()).toContain(RED);
  });
});

describe("the scenes server", () => {
  it("keeps clients in step, and refuses an edit of settings that have changed", async () => {
    const { port } = await startDemo();
    const [one, two] = [await openSocket(port), await openSocket(port)];
    expect(await one.ask({ type: "set", slot: 1, settings: "plasma", expected: BLUE })).toMatchObject({ ok: true });
    expect(one.state.scenes[1]!.settings).toBe("plasma");
    await eventually(() => expect(two.state.scenes).toEqual(one.state.scenes));
    for (const type of ["set", "remove", "randomize"]) {
      expect(await two.ask({ type, slot: 1, settings: "moire", expected: BLUE })).toMatchObject({ kind: "conflict" });
    }
    await two.ask({ type: "pin", slot: 1 });
    await eventually(() => expect(one.state).toMatchObject({ demo: { pinned: 1 }, playhead: { slot: 1 } }));
  });

  it("keeps settings of several lines readable in the file, with their comments", async () => {
    const file = writeDemo([]);
    const scenes =
      "scenes:\n  0: plasma # first\n  1: >- # second\n    blinds(\n      count=3)\n  2: plasma\n      # deep\n";
    writeFileSync(file, scenes);
    const { port, saved } = await startDemo(file);
    const { ask } = await openSocket(port);
    const settings = "compose(layers=[\n  moire\n])";
    for (const slot of [0, 1, 2]) expect(await ask({ type: "set", slot, settings })).toMatchObject({ ok: true });
    const block = "\n    compose(layers=[\n      moire\n    ])";
    expect(saved()).toBe(
      `scenes:\n  0: |- # first${block}\n  1: |- # second${block}\n  2: ${JSON.stringify(settings)}\n      # deep\n`,
    );
  });

  it("loses no acknowledged edit to kill -9", async () => {
    const { port, process, file } = await startDemo([RED]);
    const { ask } = await openSocket(port);
    const replies = Array.from({ length: 30 }, (_, index) => ask({ type: "add", settings: `moire(rings=${index})` }));
    await replies[9];
    process.child.kill("SIGKILL");
    await process.ended;
    const { ask: askAgain, state } = await openSocket((await startDemo(file)).port);
    await askAgain({ type: "list" });
    expect(state.scenes.slice(1, 11).map(({ settings }) => settings)).toEqual(
      Array.from({ length: 10 }, (_, index) => `moire(rings=${index})`),
    );
  });

  it("holds an override through an edit of its scene, until its client goes", async () => {
    const { port } = await startDemo(["moire(rings=12)"]);
    const [holder, watcher] = [await openSocket(port), await openSocket(port)];
    await watcher.ask({ type: "watch", slot: 0, path: RINGS, from: 0, to: 1 });
    await holder.ask({ type: "override", path: RINGS, value: 33 });
    await watcher.ask({ type: "set", slot: 0, settings: "moire(rings=14)" });
    expect(watcher.state.values[RINGS]).toBe(33);
    expect(watcher.state.curve!.samples[0]).toBe(33);
    expect(watcher.state.taps).toContainEqual(
      expect.objectContaining({ track: "/scenes/[0]/moire:n_rings", driver: "override" }),
    );
    holder.socket.terminate();
    await eventually(() => expect(watcher.state.values[RINGS]).toBe(14));
  });

  it("names each tap's module by what it is and where it is, also inside a wrapper", async () => {
    const layers = "moire, transform(module=plasma), transform(label=logo, module=plasma)";
    const { port } = await startDemo([`compose(layers=[${layers}, mixer(a_module=plasma, b_module=plasma)])`]);
    const { ask, state } = await openSocket(port);
    await ask({ type: "watch", slot: 0 });
    const names = ["moire [0]", "transform [1]", "plasma [1]", "logo", "plasma logo", "plasma b_module [3]"];
    expect(state.taps.map(({ moduleName }) => moduleName)).toEqual(expect.arrayContaining(names));
  });

  it("measures scenes and layers only for those who ask", async () => {
    const { port } = await startDemo(["compose(layers=[plasma, moire])"]);
    const [{ ask, state }, other] = [await openSocket(port), await openSocket(port)];
    await ask({ type: "watch", profile: true });
    await eventually(() => expect(state.profile!.scenes[0]).toBeGreaterThan(0));
    expect(state.profile!.contexts["/module/rkt/scenes/[0]/compose/layers/[1]/moire"]).toBeLessThanOrEqual(
      state.profile!.scenes[0]!,
    );
    expect(other.state.profile).toBeNull();
    await ask({ type: "watch" });
    expect(state.profile).toBeNull();
  });

  it("makes thumbnails without stepping a live simulation, and again when a scene or what it refs changes", async () => {
    const file = writeDemo([RED, "counter", "ref(scene=0)"], "modules: [.]");
    const counter = `
      import { defineModule } from "tapline";
      let made = 0;
      export default defineModule({
        name: "counter", description: "Says when a copy of it is made", params: {},
        create: (context) => { console.error("made " + ++made); return {}; },
        simulation: { step() {} },
        draw() {},
      });`;
    writeFileSync(join(dirname(file), "counter.ts"), counter);
    const { port, process, url } = await startDemo(file);
    expect(process.output).not.toContain("made 1");
    const { ask, state } = await openSocket(port);
    await eventually(() => expect(Object.keys(state.thumbnails)).toEqual(["0", "1", "2"]));
    const before = state.thumbnails;
    const picture = async (slot: number) =>
      Buffer.from(await (await fetch(`${url}thumbnail?slot=${slot}`)).arrayBuffer());
    const red = await picture(0);
    await ask({ type: "set", slot: 0, settings: BLUE });
    await eventually(() => expect(state.thumbnails[2]).not.toBe(before[2]));
    expect(state.thumbnails[1]).toBe(before[1]);
    expect(await picture(0)).not.toEqual(red);
    expect(await picture(2)).toEqual(await picture(0));
    // The live context is made only now, so the one that the thumbnail stepped was another.
    expect(process.output.match(/made \d/g)).toEqual(["made 1"]);
    await ask({ type: "pin", slot: 1 });
    await process.waitFor(/made 2/);
  });

  it("moves the editor's cursor, plays while the editor is paused, and yields to it again", async () => {
    const editor = await FakeEditor.start({
      keys: {
        "/scene": [
          [0, 0],
          [100, 1],
          [1000, 99999],
        ],
      },
    });
    const { port } = await startDemo([RED, BLUE], { connect: "on", host: "127.0.0.1", port: editor.port });
    const { ask, state } = await openSocket(port);
    await eventually(() => expect(state.timeline.spans.map(({ from }) => from)).toEqual([0, 6, 60]));
    expect(state).toMatchObject({ demo: { editor: { state: "connected" } }, playhead: { paused: true } });
    await ask({ type: "seek", seconds: 6.03 });
    await eventually(() => expect(editor.rows.at(-1)).toBe(100));
    await ask({ type: "play" });
    await eventually(() => expect(editor.rows.at(-1)).toBeGreaterThan(101));
    editor.pause();
    editor.seek(50);
    await eventually(() => expect(state.playhead).toEqual({ seconds: 3, paused: true, slot: 0 }));
    await editor.close();
    await eventually(() => expect(state.demo.editor.state).toBe("offline"));
  });

  it("plays on in a small heap while a web client and a text client ask for 100 MB each and read nothing", async () => {
    const large = `ref(path=${"a".repeat(500_000)})`;
    const { port, textPort, process } = await startDemo([RED, large], {}, { NODE_OPTIONS: "--max-old-space-size=96" });
    const [deaf, live] = [await openSocket(port), await openSocket(port)];
    const frames = new WebSocket(`ws://127.0.0.1:${port}/frames`);
    onTestFinished(() => frames.terminate());
    const text = connect(textPort, "127.0.0.1").on("error", () => {});
    onTestFinished(() => void text.destroy());
    deaf.socket.pause();
    for (let count = 0; count < 200; count++) deaf.socket.send('{"type":"list"}');
    // Were either client's replies queued, it would get as far as this.
    deaf.socket.send('{"type":"remove","slot":0}');
    text.write(`${"list\n".repeat(200)}remove 0\n`);

    for (let count = 0; count < 10; count++) {
      await Promise.all([once(frames, "message"), live.ask({ type: "pin", slot: 0 })]);
      frames.send(new Uint8Array(1));
    }
    // Each of these takes the server a turn of its event loop, as each of the deaf clients' requests would.
    for (let count = 0; count < 400; count++) await live.ask({ type: "unpin" });
    expect(live.state.scenes).toHaveLength(2);
    expect((await process.stop()).status).toBe(0);
  });
});
