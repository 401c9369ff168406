export type Encode = (text: string) => Buffer;

const DECLARATION = /^(\s*<\?xml[^>]*\bencoding\s*=\s*["'])([\w.:-]+)/;

function utf32(text: string): Buffer {
  return Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0).buffer);
}

const UNICODE: readonly Encode[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
  utf32,
  (text) => utf32(text).swap32(),
];

/** The form of Unicode, with or without a byte-order mark, that turns `sample` into exactly these bytes. */
export function unicodeOf(sample: string, bytes: Uint8Array): Encode | undefined {
  const forms = UNICODE.flatMap((encode): Encode[] => [encode, (text) => encode(`\ufeff${text}`)]);
  return forms.find((encode) => encode(sample).equals(bytes));
}

/** A code page as far as a sample shows it. Any other character becomes an XML character reference. */
function codePageOf(sample: string, bytes: Uint8Array): Encode {
  const known = new Map<string, string>();
  for (const [index, byte] of bytes.entries())
    if (byte > 0x7f) known.set(sample[index] ?? "", String.fromCharCode(byte));
  const spell = (character: string): string => known.get(character) ?? `&#${character.codePointAt(0)};`;
  return (text) => Buffer.from(text.replace(/\P{ASCII}/gu, spell), "latin1");
}

/** Encodes an XML text in whichever way turned `sample` into `bytes`, or else as UTF-8 that says so. */
export function encodeLike(text: string, sample: string, bytes: Uint8Array): Uint8Array {
  const encode = unicodeOf(sample, bytes) ?? codePageOf(sample, bytes);
  return encode(sample).equals(bytes) ? encode(text) : Buffer.from(text.replace(DECLARATION, "$1utf-8"));
}
