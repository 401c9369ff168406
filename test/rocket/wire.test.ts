import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  DEMO_GREETING,
  EDITOR_GREETING,
  encodeMessage,
  type Message,
  ProtocolError,
  WireDecoder,
} from "../../rocket/index.ts";
import { eventually } from "../support/eventually.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { anyKey, filesIn, fixture, listen, SEEDED, startDemo } from "./helpers.ts";

function decode(sender: "editor" | "demo", chunks: Uint8Array[]) {
  const decoder = new WireDecoder(sender);
  return chunks.flatMap((chunk) => [...decoder.push(chunk)]);
}

describe.each(["qt", "emoon"])("the %s capture", (editor) => {
  const lines = readFileSync(fixture("captures", editor, "wire.txt"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(" "));
  const sentBy = (side: string) =>
    Buffer.from(lines.flatMap(([, from, hex]) => (from === side ? hex : [])).join(""), "hex");
  const requests = decode("demo", [sentBy("demo")]).flatMap((message) => (message.kind === "get-track" ? message : []));

  it.each(["editor", "demo"] as const)(
    "decodes the %s's side alike wherever it is split, and encodes it back",
    (side) => {
      const bytes = sentBy(side);
      const whole = decode(side, [bytes]);
      for (let at = 0; at <= bytes.length; at++) {
        expect(decode(side, [bytes.subarray(0, at), bytes.subarray(at)])).toEqual(whole);
      }
      const greeting = Buffer.from(side === "demo" ? DEMO_GREETING : EDITOR_GREETING);
      expect(Buffer.concat(whole.map((m) => (m.kind === "greeting" ? greeting : encodeMessage(m))))).toEqual(bytes);
    },
  );

  it.each([
    ["whole", 4096],
    ["a byte at a time", 1],
  ])("replayed %s exports the same bytes", async (_, step) => {
    const folder = temporaryFolder();
    const bytes = sentBy("editor");
    const heard: Buffer[] = [];
    const { port } = await listen((socket) => {
      socket.on("data", (chunk) => heard.push(chunk));
      socket.once("data", async () => {
        for (let at = 0; at < bytes.length; at += step) {
          socket.write(bytes.subarray(at, at + step));
          await setImmediate();
          await setImmediate();
        }
      });
    });
    const demo = await startDemo(
      join(folder, "export"),
      port,
      requests.map(({ name }) => name),
    );
    await eventually(() =>
      expect(demo.events).toEqual(["online", "pause", "seek 0", "play", "pause", "seek 16", "exported"]),
    );
    expect(Buffer.concat(heard)).toEqual(Buffer.concat([Buffer.from(DEMO_GREETING), ...requests.map(encodeMessage)]));
    demo.link.close();
    const { "wire.txt": _wire, ...expected } = filesIn(fixture("captures", editor));
    expect(filesIn(folder)).toEqual(expected);
  });
});

describe("the codec", () => {
  const fromEditor: fc.Arbitrary<Message> = fc.oneof(
    fc.record({ kind: fc.constant("set-key"), track: fc.nat(), key: anyKey }),
    fc.record({ kind: fc.constant("delete-key"), track: fc.nat(), row: fc.nat() }),
    fc.record({ kind: fc.constant("set-row"), row: fc.nat() }),
    fc.record({ kind: fc.constant("pause"), paused: fc.boolean() }),
    fc.record({ kind: fc.constant("save-tracks") }),
  );
  const fromDemo: fc.Arbitrary<Message> = fc.record({
    kind: fc.constant("get-track"),
    name: fc.string({ unit: "binary" }),
  });
  const sides = [
    ["editor", EDITOR_GREETING, fromEditor],
    ["demo", DEMO_GREETING, fromDemo],
  ] as const;

  it.each(sides)("round-trips the %s's messages", (side, greeting, message) => {
    const property = fc.property(fc.array(message), fc.nat(100), (messages, at) => {
      const bytes = Buffer.concat([Buffer.from(greeting), ...messages.map(encodeMessage)]);
      expect(decode(side, [bytes.subarray(0, at), bytes.subarray(at)])).toEqual([{ kind: "greeting" }, ...messages]);
    });
    fc.assert(property, SEEDED);
  });

  it.each(sides)("fails cleanly on arbitrary bytes from the %s", (side, greeting) => {
    const property = fc.property(fc.array(fc.uint8Array({ max: 6 })), (chunks) => {
      try {
        expect(decode(side, [Buffer.from(greeting), ...chunks])[0]).toEqual({ kind: "greeting" });
      } catch (error) {
        expect(error).toBeInstanceOf(ProtocolError);
      }
    });
    fc.assert(property, SEEDED);
  });

  it("refuses an endless name before it arrives", () => {
    expect(() => decode("demo", [Buffer.from(DEMO_GREETING), Uint8Array.of(2, 0, 0, 16, 0)])).toThrow(/4095 bytes/);
  });
});
