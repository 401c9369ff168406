import type { ByteRange, FileBytes } from "./file-bytes.ts";
import type { Format, SoundPart } from "./sound-part.ts";

const HEADER_BYTES = 27;
const FIRST_PAGE = 2;
const LAST_PAGE = 4;
const LONGEST_PAGE = 65_307;
/** By how a stream's first packet starts. */
const CODECS: readonly (readonly [string, Format])[] = [
  ["\x01vorbis", "oga"],
  ["OpusHead", "opus"],
  ["\x7fFLAC", "flac"],
];

interface Page extends ByteRange {
  readonly flags: number;
  readonly serial: number;
  /** How far the stream has got by the end of the page: 0 in headers, and -1 where no packet ends. */
  readonly position: number;
  readonly body: number;
}

/**
 * The sound of an Ogg file: a part for each stream of a chain, without the streams beside it, such as a skeleton or a
 * video. There is none where its codec needs ffmpeg.
 */
export function oggParts(file: FileBytes, range: ByteRange): SoundPart[] {
  const streams: { format: Format; pages: Page[] }[] = [];
  let wasFirst = false;
  let serial: number | undefined;
  for (const page of pagesOf(file, range)) {
    const isFirst = (page.flags & FIRST_PAGE) !== 0;
    // Streams that play together have their first pages together.
    if (isFirst && !wasFirst) serial = undefined;
    wasFirst = isFirst;
    const codec = isFirst && serial === undefined && CODECS.find(([mark]) => file.text(page.body, 8).startsWith(mark));
    if (codec) {
      streams.push({ format: codec[1], pages: [] });
      serial = page.serial;
    }
    if (page.serial === serial) streams.at(-1)?.pages.push(page);
  }
  return streams.map(({ format, pages }) => {
    const count = pages.findIndex((page) => page.position > 0) + 1;
    const last = pages[count - 1];
    // On a stream's last page, a short position trims the end instead.
    const hasOpening = format === "oga" && last && (last.flags & LAST_PAGE) === 0;
    const opening = hasOpening ? { pieces: pages.slice(0, count), frames: last.position } : undefined;
    return { format, pieces: joined(pages), opening, paddedFrom: format === "opus" ? opusEnd(file, pages) : undefined };
  });
}

/** The last page's position counts the encoder's delay too, which the first page states. */
function opusEnd(file: FileBytes, pages: readonly Page[]): number | undefined {
  const [first, last] = [pages[0], pages.at(-1)];
  if (!first || !last || (last.flags & LAST_PAGE) === 0 || last.position <= 0) return undefined;
  return last.position - file.read(first.body + 10, 2).readUInt16LE();
}

function* pagesOf(file: FileBytes, range: ByteRange): Generator<Page> {
  for (let start = range.start; start + HEADER_BYTES < range.end; ) {
    const head = file.read(start, HEADER_BYTES + 255);
    if (head.toString("latin1", 0, 4) !== "OggS") {
      // Damage costs only the pages that it touches.
      const next = file.read(start, LONGEST_PAGE + 4).indexOf("OggS");
      start += next < 0 ? LONGEST_PAGE : next;
      continue;
    }
    const lengths = head.subarray(HEADER_BYTES, HEADER_BYTES + head.readUInt8(26));
    const body = start + HEADER_BYTES + lengths.length;
    const end = lengths.reduce((sum, length) => sum + length, body);
    const position = Number(head.readBigInt64LE(6));
    yield { start, body, end, flags: head.readUInt8(5), serial: head.readUInt32LE(14), position };
    start = end;
  }
}

function joined(ranges: readonly ByteRange[]): ByteRange[] {
  const runs: { start: number; end: number }[] = [];
  for (const { start, end } of ranges) {
    const last = runs.at(-1);
    if (last?.end === start) last.end = end;
    else runs.push({ start, end });
  }
  return runs;
}
