import type { ByteRange, FileBytes } from "./file-bytes.ts";

const APE_HEADER_BYTES = 32;
const ID3V1_BYTES = 128;

/** The file without the ID3 and APE tags at its ends, nor the zeros that pad those in front. Any format may have them. */
export function withoutTags(file: FileBytes): ByteRange {
  let [start, end] = [0, file.size];
  for (let length = leadingTag(file, start); length > 0; length = leadingTag(file, start)) start += length;
  for (let length = trailingTag(file, end); length > 0 && length < end - start; length = trailingTag(file, end)) {
    end -= length;
  }
  return { start, end };
}

function leadingTag(file: FileBytes, at: number): number {
  const head = file.read(at, 4096);
  if (head.length < APE_HEADER_BYTES) return 0;
  const text = head.toString("latin1", 0, 8);
  if (text.startsWith("ID3")) return id3Length(head);
  if (text === "APETAGEX") return APE_HEADER_BYTES + head.readUInt32LE(12);
  const zeros = head.findIndex((byte) => byte !== 0);
  return zeros < 0 ? head.length : zeros;
}

function trailingTag(file: FileBytes, end: number): number {
  const footer = file.read(end - APE_HEADER_BYTES, APE_HEADER_BYTES);
  if (footer.toString("latin1", 0, 8) === "APETAGEX") {
    const hasHeader = footer.readInt32LE(20) < 0;
    return footer.readUInt32LE(12) + (hasHeader ? APE_HEADER_BYTES : 0);
  }
  if (file.text(end - ID3V1_BYTES, 3) === "TAG") return ID3V1_BYTES;
  return file.text(end - 10, 4) === "3DI\x04" ? id3Length(file.read(end - 10, 10)) : 0;
}

/** From an ID3v2 header or footer, which gives the length between them in 7-bit digits. */
function id3Length(header: Buffer): number {
  const hasFooter = (header.readUInt8(5) & 0x10) !== 0;
  return (hasFooter ? 20 : 10) + header.subarray(6, 10).reduce((length, digit) => length * 128 + digit, 0);
}
