import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { decodeMusic } from "../../src/audio/decode-music.ts";
import { musicFileOf } from "../../src/pack/page/pack-music.ts";
import { makeClip } from "../clips/make-clip.ts";
import { describeWith, program } from "../support/requirements.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const encode = (name: string, options = "") => readFileSync(makeClip(temporaryFolder(), name, "sine=d=0.3", options));

async function packed(bytes: Buffer): Promise<Buffer> {
  const path = join(temporaryFolder(), "music");
  writeFileSync(path, bytes);
  return Buffer.from(await musicFileOf(path, await decodeMusic(path), () => {}, new AbortController().signal));
}

describeWith([program("ffmpeg")], "the music of a page", () => {
  test("is the file itself only where a browser takes that as we do", async () => {
    const stereo = encode("a.ogg", "-ac 2");
    expect(await packed(stereo)).toEqual(stereo);
    const chain = Buffer.concat([stereo, encode("b.ogg", "-ac 2")]);
    for (const file of [chain, encode("a.ogg", "-ac 6"), encode("a.wav", "-c:a libmp3lame")]) {
      expect((await packed(file)).toString("latin1", 0, 3)).toBe("ID3");
    }
  });

  test.skipIf(process.platform === "win32")("is never what ffmpeg left of it on a full disk", async () => {
    const [wav, tools] = [encode("a.wav"), temporaryFolder()];
    const script = `#!/bin/sh\nfor last; do :; done\necho >"\${last#file:}"\necho "No space left on device" >&2`;
    writeFileSync(join(tools, "ffmpeg"), script, { mode: 0o755 });
    vi.stubEnv("PATH", tools);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(packed(wav)).rejects.toThrow(/the disk is full/);
  });
});
