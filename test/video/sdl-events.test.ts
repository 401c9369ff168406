import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { beforeAll, expect, it, vi } from "vitest";
import { HEADLESS_SDL, loadSdl, pollSdlEvents } from "../../src/support/sdl.ts";
import { eventually } from "../support/eventually.ts";
import { describeWith } from "../support/requirements.ts";
import { sdl } from "../support/sdl.ts";
import { openStillPlayer } from "./still-player.ts";

const WINDOW = { kind: "sdl", size: { width: 32, height: 32 }, fullscreen: false, vsync: true } as const;

// No test can plug a monitor in, so these are the events as the binding's native half makes them.
const EVENTS = [
  ...["displayAdd", "displayRemove", "displayOrient", "displayMove"].flatMap((type) =>
    [0, 7].map((displayIndex) => ({ family: "display", type, displayIndex })),
  ),
  ...["fingerDown", "fingerMove", "fingerUp"].map((type) => ({ family: "touch", type, touchId: 1 })),
  { family: "window", type: "displayChange", displayIndex: 7 },
  { family: "keyboard", type: "keyDown", key: null },
  { family: "joystickDevice", type: "deviceRemove", joystickId: 3, devices: [] },
  { family: "audioDevice", type: "deviceRemove", audioId: 9, audioDeviceType: "playback", devices: [] },
  { family: "drop", type: "dropFile", file: "a.png" },
  { family: "clipboard", type: "update" },
  {},
];

describeWith([sdl], "SDL's events", () => {
  /** An error in the queue is thrown by the native poll itself. */
  const queue: object[] = [];
  const complaints = vi.spyOn(console, "error").mockImplementation(() => {});
  let native: { video_getDisplays(): { frequency: number }[]; window_render(): void; events_poll: unknown };

  beforeAll(() => {
    Object.assign(process.env, HEADLESS_SDL);
    const require = createRequire(import.meta.url);
    native = require(join(dirname(require.resolve("@kmamal/sdl")), "bindings.js"));
    native.events_poll = (handle: (event: object) => void) => {
      for (let event = queue.shift(); event; event = queue.shift()) {
        if (event instanceof Error) throw event;
        handle(event);
      }
    };
    loadSdl();
  });

  /** Sends events to the newest window, then a space. */
  function send(...events: object[]) {
    const windowId = (loadSdl().video as unknown as { windows: { id: number }[] }).windows.at(-1)!.id;
    for (const event of [...events, { family: "keyboard", type: "keyDown", key: "Space" }]) {
      queue.push(event instanceof Error ? event : { ...event, windowId });
    }
  }

  it("leave the keys working, whatever device they come from", async () => {
    const { commands } = await openStillPlayer(WINDOW, [0, 0, 0]);
    send(...EVENTS);
    await eventually(() => expect(commands).toEqual(["toggle-pause"]));
    expect(complaints).not.toHaveBeenCalled();
  });

  it("go on after a failure in either half of the binding, which is reported once", async () => {
    const { commands } = await openStillPlayer(WINDOW, [0, 0, 0]);
    const gone = new Error("the joystick has gone");
    send(gone, gone, { family: "audioDevice", type: "deviceAdd" });
    pollSdlEvents();
    expect(commands).toEqual(["toggle-pause"]);
    expect(complaints.mock.calls).toEqual([[expect.stringContaining(gone.message)], [expect.any(String)]]);
  });

  it("make a new monitor's rate known", async () => {
    await openStillPlayer(WINDOW, [0, 0, 0]);
    const [first] = native.video_getDisplays();
    vi.spyOn(native, "video_getDisplays").mockReturnValueOnce([
      first!,
      { ...first, _index: 1, frequency: 144 },
    ] as never);
    send({ family: "display", type: "displayAdd", displayIndex: 1 });
    expect(loadSdl().video.displays[1]?.frequency).toBe(144);
  });

  it("may take the graphics device away for a while", async () => {
    const { video, reports } = await openStillPlayer(WINDOW, [0, 0, 0]);
    const render = vi.spyOn(native, "window_render");
    const lost = () => {
      throw new Error("device lost");
    };
    render.mockImplementationOnce(lost).mockImplementationOnce(lost);
    await video.present({ width: 1, height: 1, pixels: new Uint8Array(4) });
    await eventually(() => expect(render.mock.results.at(-1)?.type).toBe("return"));
    expect(reports).toEqual([expect.stringMatching(/device lost.*Playing on/)]);
  });
});
