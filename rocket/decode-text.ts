import { RocketFileError } from "./rocket-file-error.ts";

/**
 * The text of a file as people save it: with a byte-order mark, in UTF-16 or UTF-32 with or without one, in UTF-8, in
 * the code page that its XML declaration names, or else in Windows-1252, also for stray bytes among UTF-8. The mark is dropped; line ends are kept.
 * Throws a RocketFileError that starts with `file` when the bytes need a declared encoding that is unknown.
 */
export function decodeText(bytes: Uint8Array, file = "text"): string {
  return decodeWide(bytes) ?? decodeNarrow(bytes, file);
}

function decodeWide(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (bytes.length >= 4 && bytes.length % 4 === 0) {
    if (c === 0 && d === 0 && a !== 0) return decodeUtf32(bytes, true);
    if (a === 0 && b === 0 && d !== 0) return decodeUtf32(bytes, false);
  }
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return new TextDecoder("utf-16be").decode(bytes);
  return undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    if (at > 0 || code !== 0xfeff) text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }
  return text;
}

function decodeNarrow(bytes: Uint8Array, file: string): string {
  try {
    // Valid UTF-8 is almost never anything else, whereas a declaration is often left over from an earlier save.
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return new TextDecoder().decode(bytes);
  }
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^\s*<\?xml[^>]*\bencoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  if (declared === undefined || /^utf/i.test(declared)) return decodeMixed(bytes);
  try {
    return decodeAs(declared, bytes);
  } catch {
    throw new RocketFileError(`${file}:1: unknown encoding "${declared}". Save the file as UTF-8.`);
  }
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  // Streaming avoids a shortcut in some Node versions that reads Windows-1252 as Latin-1.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Windows-1252, or UTF-8 into which another program has written some bytes of it. */
function decodeMixed(bytes: Uint8Array): string {
  // One character stands for each byte, so a place in this text is a place in the bytes.
  const legacy = decodeAs("windows-1252", bytes);
  const utf8 = new TextDecoder();
  let [isMixed, balance] = [false, 0];
  const mixed = legacy.replace(/[^\0-\x7f]+/g, (run, at: number) => {
    const decoded = utf8.decode(bytes.subarray(at, at + run.length));
    const isValid = !decoded.includes("\ufffd");
    balance += isValid ? 1 : -1;
    // Some Windows-1252, such as ß before a closing quote, is valid UTF-8 by chance. These beginnings never are.
    isMixed ||= isValid && /^(?:[ÂÃ]|[ÄÅ][^“”‘’«»…\u00a0]|[âãðÐÑ].|.{4})/.test(run);
    return isValid ? decoded : run;
  });
  return isMixed || balance > 1 ? mixed : legacy;
}
