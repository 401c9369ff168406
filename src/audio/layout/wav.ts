import type { ByteRange, FileBytes } from "./file-bytes.ts";
import type { SoundPart } from "./sound-part.ts";

const PCM = 1;
const MP3 = 0x55;
const EXTENSIBLE = 0xfffe;
/** In place of a length that the writer did not know, or that needs 64 bits. */
const UNKNOWN_LENGTH = 0xffffffff;
const CHUNK_NAME = /^[ -~]{4}$/;

/** The sound of a RIFF, RF64 or BW64 file that starts at `start`, behind a header with nothing but its format. */
export function wavPart(file: FileBytes, start: number): SoundPart {
  const chunks = findChunks(file, start);
  const [fmt, data] = [chunks.get("fmt "), chunks.get("data")];
  const format = fmt && file.read(fmt.start, Math.min(fmt.end - fmt.start, 1024));
  if (!format || format.length < 16 || !data) throw new Error("its WAV header is damaged");
  const isExtensible = format.readUInt16LE(0) === EXTENSIBLE && format.length >= 40;
  const codec = format.readUInt16LE(isExtensible ? 24 : 0);
  if (codec === MP3) return { format: "mp3", pieces: [data] };
  // Samples of 12 or 20 bits fill the top of whole bytes, and read as samples of that size.
  if (codec === PCM) format.writeUInt16LE(Math.ceil(format.readUInt16LE(14) / 8) * 8, 14);
  const header = Buffer.concat([
    Buffer.from("RIFF\0\0\0\0WAVEfmt \0\0\0\0"),
    format,
    Buffer.from("data\xff\xff\xff\xff", "latin1"),
  ]);
  header.writeUInt32LE(format.length, 16);
  return { format: "wav", pieces: [header, data], speakers: isExtensible ? format.readUInt32LE(20) : undefined };
}

/** The content of each chunk, by name, until the two that matter are found. */
function findChunks(file: FileBytes, start: number): Map<string, ByteRange> {
  const chunks = new Map<string, ByteRange>();
  for (let at = start + 12; !(chunks.has("fmt ") && chunks.has("data")); ) {
    const head = file.read(at, 8);
    const name = head.toString("latin1", 0, 4);
    if (head.length < 8 || !CHUNK_NAME.test(name)) break;
    const stated = head.readUInt32LE(4);
    const length = name === "data" ? dataLength(file, stated, chunks.get("ds64")) : stated;
    chunks.set(name, { start: at + 8, end: Math.min(at + 8 + length, file.size) });
    at += 8 + length;
    // A chunk of odd length is followed by a byte of padding, which a few writers leave out.
    if (length % 2 === 1 && !CHUNK_NAME.test(file.text(at, 4))) at++;
  }
  return chunks;
}

/** A program that writes to a pipe cannot go back to state the length, so its sound runs to the end of the file. */
function dataLength(file: FileBytes, stated: number, ds64: ByteRange | undefined): number {
  if (stated !== UNKNOWN_LENGTH) return stated || file.size;
  return (ds64 && Number(file.read(ds64.start + 8, 8).readBigUInt64LE())) || file.size;
}
