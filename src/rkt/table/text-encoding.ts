import { type Encode, unicodeOf } from "../../../rocket/encode-like.ts";

/** The encoding that gives exactly these bytes for this text, if there is one. Only Unicode can write any character. */
export function encodingOf(bytes: Uint8Array, text: string): { encode: Encode; unicode: boolean } | undefined {
  const encode = unicodeOf(text, bytes) ?? (windows1252(text).equals(bytes) ? windows1252 : undefined);
  return encode && { encode, unicode: encode !== windows1252 };
}

/** Every byte is a character in it, so a file in any other code page keeps its bytes too. */
function windows1252(text: string): Buffer {
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const letters = new TextDecoder("windows-1252").decode(everyByte, { stream: true });
  return Buffer.from([...text].map((letter) => letters.indexOf(letter)));
}
