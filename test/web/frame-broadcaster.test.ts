import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { FrameBroadcaster, type FrameBroadcasterOptions } from "../../src/web/frame-broadcaster.ts";
import { startWebServer } from "../../src/web/web-server.ts";
import { eventually } from "../support/eventually.ts";
import { solidPicture } from "../video/solid-picture.ts";

async function start(options: Partial<FrameBroadcasterOptions> = {}) {
  const onPictureWanted = vi.fn();
  const broadcaster = new FrameBroadcaster({ onPictureWanted, report: expect.fail, ...options });
  const served: WebSocket[] = [];
  const onSocket = (socket: WebSocket) => {
    served.push(socket);
    broadcaster.add(socket);
  };
  const server = await startWebServer({ port: 0, routes: {}, onSocket, report: expect.fail });
  onTestFinished(() => server.close());
  const watch = async (answers: boolean) => {
    const socket = new WebSocket(server.url);
    const frames: Buffer[] = [];
    const answer = () => socket.send(new Uint8Array(1));
    socket.on("message", (jpeg: Buffer) => frames.push(jpeg) && answers && answer());
    await once(socket, "open");
    return { socket, frames, answer };
  };
  return { broadcaster, onPictureWanted, served, watch };
}

async function look(jpeg: Buffer | undefined) {
  const image = await loadImage(jpeg!);
  const context = createCanvas(1, 1).getContext("2d");
  context.drawImage(image, 0, 0, 1, 1);
  return { width: image.width, height: image.height, grey: context.getImageData(0, 0, 1, 1).data[0] };
}

const grey = (level: number) => solidPicture({ width: 64, height: 32 }, [level, level, level]);

describe("the frame broadcaster", () => {
  it("touches no picture while nobody watches, and asks for one when somebody comes", async () => {
    const { broadcaster, onPictureWanted, watch } = await start();
    broadcaster.send(new Proxy(grey(0), { get: () => expect.fail("read") }));
    await watch(true);
    expect(onPictureWanted).toHaveBeenCalledOnce();
  });

  it("ends on the last picture of a burst, scaled, though its bytes are reused at once", async () => {
    const { broadcaster, watch } = await start({ longestSide: 16, framesPerSecond: 30 });
    const { frames } = await watch(true);
    for (const level of [10, 50, 200]) {
      const picture = grey(level);
      broadcaster.send(picture);
      picture.pixels.fill(0);
    }
    await eventually(() => expect(frames).toHaveLength(2));
    expect(await Promise.all(frames.map(look))).toEqual([10, 200].map((grey) => ({ width: 16, height: 8, grey })));
    const late = await watch(true);
    await eventually(() => expect(late.frames).toEqual([frames[1]]));
  });

  it("shrinks a picture of odd sides to the mean of its pixels", async () => {
    const { broadcaster, watch } = await start({ longestSide: 20 });
    const { frames } = await watch(true);
    const stripes = new Uint8Array(33 * 17 * 4).map((_, at) => (at % 4 === 3 ? 255 : ((at >> 2) % 2) * 200));
    broadcaster.send({ width: 33, height: 17, pixels: stripes });
    await eventually(() => expect(frames).toHaveLength(1));
    expect(await look(frames[0])).toEqual({ width: 17, height: 9, grey: expect.closeTo(100, -1) });
  });

  it("drops frames for a slow viewer alone, who then gets the latest", async () => {
    const { broadcaster, watch } = await start();
    const [slow, quick] = [await watch(false), await watch(true)];
    for (let count = 1; count <= 10; count++) {
      broadcaster.send(grey(count * 20));
      await eventually(() => expect(quick.frames).toHaveLength(count));
    }
    expect(slow.frames).toHaveLength(2);
    slow.answer();
    await eventually(() => expect(slow.frames).toHaveLength(3));
    expect((await look(slow.frames[2])).grey).toBe(200);
  });

  it("queues no more than a frame for a viewer that answers without reading", async () => {
    const { broadcaster, served, watch } = await start({ quality: 100 });
    const [deaf, quick] = [await watch(false), await watch(true)];
    deaf.socket.pause();
    const noise = {
      width: 640,
      height: 640,
      pixels: randomBytes(640 * 640 * 4).map((v, i) => (i % 4 === 3 ? 255 : v)),
    };
    for (let count = 1; count <= 12; count++) {
      deaf.answer();
      broadcaster.send(noise);
      await eventually(() => expect(quick.frames).toHaveLength(count));
    }
    expect(served[0]!.bufferedAmount).toBeLessThan(quick.frames[0]!.length + 100);
  });
});
