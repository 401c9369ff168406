/** A way to write text, with or without a byte-order mark. */
export interface TextEncoding {
  encode(text: string): Buffer;
  /** Whether it can write any character. */
  readonly unicode: boolean;
}

const UNICODE: readonly ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
  (text) => utf32(text),
  (text) => utf32(text).swap32(),
];

/** The encoding that gives exactly these bytes for this text, if there is one. */
export function encodingOf(bytes: Uint8Array, text: string): TextEncoding | undefined {
  const candidates = UNICODE.flatMap((encode) => [encode, (content: string): Buffer => encode(`\ufeff${content}`)]);
  const encode = [...candidates, windows1252].find((candidate) => candidate(text).equals(bytes));
  return encode && { encode, unicode: encode !== windows1252 };
}

function utf32(text: string): Buffer {
  const letters = [...text];
  const bytes = Buffer.alloc(letters.length * 4);
  for (const [index, letter] of letters.entries()) bytes.writeUInt32LE(letter.codePointAt(0) ?? 0, index * 4);
  return bytes;
}

/** Every byte is a character in it, so a file in any other code page keeps its bytes too. */
function windows1252(text: string): Buffer {
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const letters = new TextDecoder("windows-1252").decode(everyByte, { stream: true });
  return Buffer.from([...text].map((letter) => letters.indexOf(letter)));
}
