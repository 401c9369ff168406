import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { bundledFontPath } from "../../src/assets/bundled-fonts.ts";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import { piecesOf } from "../../src/assets/split-letters.ts";
import { inkOf } from "../support/ink.ts";
import { executablePath, launchBrowser } from "../support/launch-browser.ts";
import { describeWith } from "../support/requirements.ts";
import { digest, drawOnce, pixelAt } from "../support/rig.ts";

const DEJAVU = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
const EMOJI = "/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf";
const VARIABLE = "/usr/share/fonts/truetype/inter-vf/Inter-roman.var.ttf";
const font = (path: string, name: string) => ({ name, met: existsSync(path) });
const draw = (settings: string) => drawOnce(settings, 0, 160, 90);
const splitLetters = (line: string) => piecesOf(line).map(({ text }) => text);
const typeset = (text: string, file: string, more = {}) =>
  folderAssets(".").typeset(text, { family: "sans", weight: 700, file, ...more });

describe("the pieces of a line", () => {
  it("run from the right around numbers, punctuation and brackets", () => {
    expect(splitLetters("אב 12 (גד)!")).toEqual(["!", "(", "גד", ")", " ", "1", "2", " ", "אב"]);
    expect(piecesOf("אב 12").map(({ order }) => order)).toEqual([2, 3, 1, 0]);
    expect(splitLetters("\u200fab!")).toEqual(["!", "a", "b"]);
  });

  it.each(["جمـــيل", "می\u200cخواهم", "السَّلَامُ", "ب".repeat(40), "ߒߞߏ", "क्षत्रिय", "ᠮᠣᠩᠭᠣᠯ"])(
    "keep %s whole",
    (word) => {
      expect(splitLetters(word)).toEqual([word]);
    },
  );
});

describeWith([{ name: "Chromium", met: executablePath !== undefined }], "the order of a line", () => {
  it("is Chromium's", async () => {
    const lines = [
      "שלום 2026 עולם (גד) [a1], סוף!",
      "مرحبا ١٢٣ (تجربة) 45.6%؟",
      "Hi שלום 12-3 עולם, ok. אב 😀 גד",
      "😀 אב 12 abc def! «גד» <x>",
      "a \u2067b! אב\u2069 1",
    ];
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      for (const line of lines) {
        const pieces = piecesOf(line);
        const lengths = pieces.toSorted((a, b) => a.order - b.order).map(({ text }) => text.length);
        const middles = await page.evaluate(
          ({ line, lengths }) => {
            document.body.dir = "auto";
            document.body.textContent = line;
            let at = 0;
            return lengths.map((length) => {
              while (/\p{Bidi_Control}/u.test(line.charAt(at))) at++;
              const range = new Range();
              range.setStart(document.body.firstChild as Node, at);
              at += length;
              range.setEnd(document.body.firstChild as Node, at);
              const { x, width } = range.getBoundingClientRect();
              return x + width / 2;
            });
          },
          { line, lengths },
        );
        const fromTheLeft = [...middles.entries()].sort((a, b) => a[1] - b[1]).map(([order]) => order);
        expect(pieces.map(({ order }) => order)).toEqual(fromTheLeft);
      }
    } finally {
      await browser.close();
    }
  });
});

describeWith([font(DEJAVU, "fonts-dejavu-core")], "right-to-left text", () => {
  it("is revealed from the right", async () => {
    const settings = `text(string="אבג דהו זחט", font_file=${DEJAVU}, entrance=type, reveal=0.4)`;
    expect(inkOf(await draw(settings), 160).left).toBeGreaterThan(80);
  });

  it("stays joined where a very long word is cut", async () => {
    const [two = 0, three = 0, sixty = 0] = (
      await typeset([2, 3, 60].map((count) => "ب".repeat(count)).join("\n"), DEJAVU)
    ).lines.map(({ width }) => width);
    expect(sixty).toBeCloseTo(two + 58 * (three - two), 1);
  });
});

describeWith([font(EMOJI, "fonts-noto-color-emoji")], "colour emoji", () => {
  it("keep their colours at any size, and fade", async () => {
    for (const size of [90, 700]) {
      const at = async (more: string) =>
        pixelAt(await draw(`text(string=🟥, size=${size}, font_file=${EMOJI}, color=#0000ff${more})`), 160, 80, 45);
      const [red = 0, green = 0, blue = 0] = await at("");
      expect(red).toBeGreaterThan(2.5 * Math.max(green, blue, 70));
      expect(((await at(", opacity=0.5"))[0] ?? 0) / red).toBeCloseTo(0.5, 1);
    }
  });

  it("are one picture where they are joined", async () => {
    const [one, ...joined] = (await typeset("😀\n👍🏽\n👩‍👩‍👧\n🇫🇮\n1️⃣", EMOJI)).lines.map(({ width }) => width);
    expect(joined).toEqual([one, one, one, one]);
  });

  it("say where they fall into their parts", async () => {
    expect((await typeset("😀\u200d🌈", EMOJI)).warnings).toEqual([expect.stringContaining("drawn as its parts")]);
  });

  it("leave digits and spaces to the bundled font", async () => {
    expect(digest(await draw(`text(string="a 12", font_file=${EMOJI})`))).toBe(
      digest(await draw('text(string="a 12")')),
    );
  });
});

describeWith([font(VARIABLE, "fonts-inter-variable")], "a variable font", () => {
  it("has the weight that is asked for, and otherwise its own", async () => {
    const mass = async (weight: string) => inkOf(await draw(`text(font_file=${VARIABLE}${weight})`), 160).mass;
    expect(await mass(", weight=black")).toBeGreaterThan(3 * (await mass(", weight=thin")));
    expect(await mass("")).toBe(await mass(", weight=regular"));
  });
});

describe("what cannot be drawn", () => {
  it("is said for a weight that a font lacks", async () => {
    const file = bundledFontPath("inter", "latin", 400);
    expect((await typeset("a", file, { weighsFile: true })).warnings).toEqual([
      expect.stringContaining("no weight 700"),
    ]);
    expect((await typeset("a b", file)).warnings).toEqual([]);
  });

  it("is said for a letter that asc lacks", async () => {
    const said: string[] = [];
    await drawOnce('asc(string="é Ж")', 0, 8, 8, { report: (message) => said.push(message) });
    expect(said).toEqual([expect.stringContaining("lacks Ж.")]);
  });
});
