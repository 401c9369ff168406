import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeText, parseDocument, readTracks } from "../../rocket/index.ts";
import { rewriteDocument } from "../../rocket/rewrite-document.ts";
import { tableOf, tracksOf } from "../support/fake-editor.ts";
import { describeWith, sharedFolder, sharedPath } from "../support/requirements.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { anyTracks, exportTracks, fixture, keysIn, SEEDED, save, tracks } from "./helpers.ts";

const SAVED = `<?xml version="1.0" encoding="utf-8"?>
<!-- Café -->
<sync rows='4096' theme="dark">
	<AudioFile>song &amp; dance.mp3</AudioFile>
	<BPM>140</BPM>
	<tracks startRow="8" endRow="976" beatsPerMin="138">
		<track visible="false" name="a">
			<key interpolation="0" row="4" value="1.500000" note="x" />
			<key interpolation="1" row="100" value="2.000000" note="y" />
		</track>
		<track name="empty" color="ff112233" />
		<track name="muted" muteKeyCount="1" muteValue="3.0">
			<key row="0" value="7" />
		</track>
	</tracks>
	<bookmarks>
		<bookmark row="16" number="3" />
		<bookmark row="20" number="4" />
	</bookmarks>
</sync>
`;

function saved(content: string | Uint8Array = SAVED) {
  const path = join(temporaryFolder(), "d.rocket");
  writeFileSync(path, content);
  return { path, text: () => decodeText(readFileSync(path)) };
}

describe("rewriting a document", () => {
  it("changes only rows in a shift", async () => {
    const { path, text } = saved();
    await tracks("shift", path, "8", "4");
    const rows = { "'4096'": '"4100"', '"976"': '"980"', '"100"': '"104"', '"20"': '"24"', '"16"': '"20"' };
    expect(text()).toBe(Object.entries(rows).reduce((all, [from, to]) => all.replace(from, to), SAVED));
  });

  it("leaves one key and one mark where removed rows close up", async () => {
    const { path, text } = saved();
    await tracks("shift", path, "2", "-100");
    expect(text().match(/<(key|bookmark) .*/g)).toEqual([
      '<key interpolation="1" row="2" value="2.000000" note="y" />',
      '<key row="0" value="7" />',
      '<bookmark row="2" number="3" />',
    ]);
  });

  it("changes only the name in a rename", async () => {
    const { path, text } = saved();
    await tracks("rename", path, "a", 'b"<');
    expect(text()).toBe(SAVED.replace('name="a"', 'name="b&quot;&lt;"'));
  });

  it("changes only keys in an export, whatever the demo's tempo", async () => {
    const { path, text } = saved();
    const keys = {
      a: [
        [2, 9],
        [4, 1.5],
        [100, 3, 1],
      ],
      empty: [[1, 1]],
      muted: [[0, 3]],
      unkeyed: [],
    } as const;
    await exportTracks(path, tracksOf(keys), { bpm: 90, rpb: 2 });
    expect(text()).toBe(
      SAVED.replace('name="a">', 'name="a">\n\t\t\t<key row="2" value="9" interpolation="0"/>')
        .replace("2.000000", "3")
        .replace('ff112233" />', 'ff112233">\n\t\t\t<key row="1" value="1" interpolation="0"/>\n\t\t</track>'),
    );
  });

  it("makes room for a later key, and counts a muted track's keys", async () => {
    const { path, text } = saved();
    await save(path, {
      muted: [
        [0, 7],
        [5000, 1],
      ],
    });
    expect(text()).toMatch(/rows="5001".*endRow="5000".*muteKeyCount="2" muteValue="3.0"/s);
  });

  it("keeps the rest when tracks are converted into it, and carries it into a new one", async () => {
    const { path, text } = saved();
    await tracks("convert", path, `${path}-base`);
    await tracks("convert", `${path}-base`, path);
    expect(text()).toBe(SAVED);
    await tracks("convert", path, `${path}.xml`);
    const copy = readFileSync(`${path}.xml`, "utf8");
    for (const part of ["<BPM>140</BPM>", "&amp; dance", 'visible="false"', 'number="4"', 'note="y"', 'theme="dark"']) {
      expect(copy).toContain(part);
    }
    expect(await keysIn(`${path}.xml`)).toEqual(await keysIn(path));
  });

  it.each([
    ["UTF-8 with a mark and CRLF", (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    [
      "a code page",
      (text: string) => Buffer.from(text.replace("utf-8", "iso-8859-1").replace("ж", "&#1078;"), "latin1"),
    ],
  ])("stays in %s", async (_, encode) => {
    const { path } = saved(encode(SAVED));
    await tracks("rename", path, "a", "éж");
    expect(readFileSync(path)).toEqual(encode(SAVED.replace('name="a"', 'name="éж"')));
  });

  it("holds exactly the new tracks and marks, whatever its layout", async () => {
    const odd = readdirSync(fixture("odd")).filter((name) => /^same-.*rocket$/.test(name));
    const layouts = [
      SAVED,
      "<sync/>",
      "<tracks></tracks>",
      '<tracks><track name="a"/><track name="a"></track ></tracks>',
    ];
    const starts = [
      ...layouts.map((text) => Buffer.from(text)),
      ...odd.map((name) => readFileSync(fixture("odd", name))),
    ];
    const step = fc.tuple(anyTracks, fc.uniqueArray(fc.nat(30)));
    const property = fc.asyncProperty(
      fc.constantFrom(...starts),
      fc.array(step, { maxLength: 3 }),
      async (start, steps) => {
        let bytes: Uint8Array = start;
        for (const [random, bookmarks] of steps) {
          const old = await parseDocument(bytes);
          const next = random.clone();
          // The first tracks take names that the document has, so that keys change in place.
          for (const [index, { name }] of [...old.tracks].entries()) {
            const keys = [...random][index]?.keys();
            if (keys) next.get(name).replace([...old.tracks.get(name).keys().slice(1), ...keys]);
          }
          bytes = (await rewriteDocument(bytes, { ...old, tracks: next, bookmarks }))!;
          const read = await parseDocument(bytes);
          expect([tableOf(read.tracks), read.bookmarks.sort()]).toEqual([tableOf(next), bookmarks.sort()]);
        }
      },
    );
    await fc.assert(property, SEEDED);
  });
});

describeWith([sharedFolder], "rewriting published documents", () => {
  it("changes nothing but rows in a shift, and nothing at all in a rename and back", async () => {
    const folder = sharedPath("rocket", "files");
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    const documents = names.filter((name) => name.endsWith(".rocket") && !name.includes("graffathon"));
    expect(documents.length).toBeGreaterThan(10);
    for (const name of documents) {
      const path = join(temporaryFolder(), "d.rocket");
      copyFileSync(join(folder, name), path);
      const before = readFileSync(path, "latin1");
      await tracks("rename", path, "", "x");
      await tracks("rename", path, "x", "");
      expect(readFileSync(path, "latin1"), name).toBe(before);
      const rows = (await readTracks(path))!.rows!;
      await tracks("shift", path, "0", "7");
      const moved = before.replace(/\b(rows?|endRow)="(\d+)"/g, (_, what, row) => `${what}="${Number(row) + 7}"`);
      expect([readFileSync(path, "latin1"), (await readTracks(path))!.rows], name).toEqual([moved, rows + 7]);
    }
  });
});
