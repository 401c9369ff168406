import { type Assets, InputError } from "tapline";

/** About a day of reading. */
const MAXIMUM_BYTES = 2 ** 20;

/** A text file in UTF-8, in UTF-16 with its mark, or in Windows-1252. */
export async function readText(assets: Assets, file: string): Promise<string> {
  const bytes = await assets.read(file);
  if (bytes.length > MAXIMUM_BYTES) throw new InputError(`${file} is past the limit of 1 MiB for a text. Split it.`);
  const text = decode(bytes);
  if (text.includes("\0")) throw new InputError(`${file} is not plain text. Save it as UTF-8.`);
  return text.replace(/\r\n?/g, "\n");
}

function decode(bytes: Uint8Array): string {
  const marked =
    bytes[0] === 0xff && bytes[1] === 0xfe
      ? "utf-16le"
      : bytes[0] === 0xfe && bytes[1] === 0xff
        ? "utf-16be"
        : undefined;
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: !marked }).decode(bytes);
  } catch {
    // Without `stream`, some versions of Node read it as Latin-1, and would differ from a browser.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}
