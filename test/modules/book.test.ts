import { describe, expect, it } from "vitest";
import { openRig } from "../support/open-rig.ts";
import { drawOnce } from "../support/rig.ts";

const PAGES = "pages=[blank(color=#000000), blank(color=#010000), blank(color=#020000)]";

async function pagesOf(settings: string) {
  const pages = [];
  for (const time of [0, 0.1, 0.2, 0.3, 0.4])
    pages.push((await drawOnce(`book(${settings}, ${PAGES})`, time, 1, 1))[0]);
  return pages;
}

describe("book", () => {
  it("flips forwards and backwards at its rate", async () => {
    expect(await pagesOf("rate=10")).toEqual([0, 1, 2, 0, 1]);
    expect(await pagesOf("rate=10, direction=-1")).toEqual([0, 2, 1, 0, 2]);
    expect(await pagesOf("rate=5")).toEqual([0, 0, 1, 1, 2]);
  });

  it("shows the page that is set, wrapping around", async () => {
    expect(await pagesOf("page=4.7")).toEqual([1, 1, 1, 1, 1]);
  });

  it("stays on its page when the direction becomes 0", async () => {
    const rig = await openRig(`book(${PAGES})`);
    rig.stage.stream.override(rig.stage.stream.pipes.get("/module/book/direction")!, 0, 0.25);
    expect([(await rig.draw(0.3, 1, 1))[0], (await rig.draw(9, 1, 1))[0]]).toEqual([2, 2]);
  });
});
