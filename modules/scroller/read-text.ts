import { type Assets, decodeText, InputError } from "tapline";

/** About a day of reading. */
const MAXIMUM_BYTES = 2 ** 20;

/** A text file, in whatever encoding and with whatever line ends it was saved. */
export async function readText(assets: Assets, file: string): Promise<string> {
  const bytes = await assets.read(file);
  if (bytes.length > MAXIMUM_BYTES) throw new InputError(`${file} is past the limit of 1 MiB for a text. Split it.`);
  const text = decodeText(bytes, file);
  if (text.includes("\0")) throw new InputError(`${file} is not plain text. Save it as UTF-8.`);
  return text.replace(/\r\n?/g, "\n");
}
