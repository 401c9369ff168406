import { brotliDecompressSync, inflateSync } from "node:zlib";

const MAXIMUM_BYTES = { maxOutputLength: 2 ** 28 };
/** WOFF2 numbers the common tables. */
const WOFF2_TAGS: Readonly<Record<number, string>> = { 0: "cmap", 10: "glyf", 11: "loca" };

/**
 * Whether a TrueType, OpenType, WOFF or WOFF2 font has a character. The canvas cannot tell: it quietly takes what a
 * font lacks from the system's fonts. Throws where the file is no such font.
 */
export function characterMap(font: Buffer): (code: number) => boolean {
  const table = tableOf(font);
  const subtables = Array.from({ length: table.readUInt16BE(2) }, (_, index) => {
    return table.subarray(table.readUInt32BE(8 + 8 * index));
  });
  const groups = subtables.find((subtable) => subtable.readUInt16BE(0) === 12);
  const segments = subtables.find((subtable) => subtable.readUInt16BE(0) === 4);
  const ranges = groups ? rangesOfGroups(groups) : segments && rangesOfSegments(segments);
  if (!ranges) throw new Error("it has no Unicode character map");
  return (code) => ranges.some(([first, last]) => code >= first && code <= last);
}

type Range = readonly [first: number, last: number];

function rangesOfGroups(table: Buffer): Range[] {
  const ranges: Range[] = [];
  for (let index = 0; index < table.readUInt32BE(12); index++) {
    ranges.push([table.readUInt32BE(16 + 12 * index), table.readUInt32BE(20 + 12 * index)]);
  }
  return ranges;
}

function rangesOfSegments(table: Buffer): Range[] {
  const ranges: Range[] = [];
  const bytes = table.readUInt16BE(6);
  for (let at = 0, free = 0; at < bytes; at += 2) {
    const first = table.readUInt16BE(16 + bytes + at);
    const last = Math.min(table.readUInt16BE(14 + at), 0xfffe);
    const place = 16 + 3 * bytes + at;
    const offset = table.readUInt16BE(place);
    if (offset === 0) ranges.push([first, last]);
    for (let code = Math.max(first, free); offset !== 0 && code <= last; code++) {
      if (table.readUInt16BE(place + offset + 2 * (code - first)) !== 0) ranges.push([code, code]);
    }
    free = Math.max(free, last + 1);
  }
  return ranges;
}

function tableOf(font: Buffer): Buffer {
  const signature = font.toString("latin1", 0, 4);
  if (signature === "wOF2") return woff2Table(font);
  const woff = signature === "wOFF";
  const start = signature === "ttcf" ? font.readUInt32BE(12) : 0;
  for (let index = 0; index < font.readUInt16BE(woff ? 12 : start + 4); index++) {
    const at = woff ? 44 + 20 * index : start + 12 + 16 * index;
    if (font.toString("latin1", at, at + 4) !== "cmap") continue;
    const table = font.subarray(font.readUInt32BE(at + (woff ? 4 : 8)));
    const packed = woff && font.readUInt32BE(at + 8) < font.readUInt32BE(at + 12);
    return packed ? inflateSync(table, MAXIMUM_BYTES) : table;
  }
  throw new Error("it has no character map");
}

function woff2Table(font: Buffer): Buffer {
  let at = 48;
  const readLength = (): number => {
    let length = 0;
    do length = length * 128 + (font.readUInt8(at) & 127);
    while (font.readUInt8(at++) > 127);
    return length;
  };
  let start: number | undefined;
  for (let index = 0, offset = 0; index < font.readUInt16BE(12); index++) {
    const flags = font.readUInt8(at++);
    const spelled = (flags & 63) === 63;
    const tag = spelled ? font.toString("latin1", at, at + 4) : WOFF2_TAGS[flags & 63];
    if (spelled) at += 4;
    if (tag === "cmap") start = offset;
    const length = readLength();
    const transformed = flags >> 6 !== (tag === "glyf" || tag === "loca" ? 3 : 0);
    offset += transformed ? readLength() : length;
  }
  if (start === undefined) throw new Error("it has no character map");
  return brotliDecompressSync(font.subarray(at, at + font.readUInt32BE(20)), MAXIMUM_BYTES).subarray(start);
}
