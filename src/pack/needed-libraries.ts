import { closeSync, openSync, readSync } from "node:fs";

/** How a 64-bit little-endian ELF file begins, as every program does on the Linux systems that Node is built for. */
const ELF_START = Buffer.from("\x7fELF\x02\x01", "latin1");
const HEADER_BYTES = 64;
const DYNAMIC_SECTION = 6;
const DYNAMIC_ENTRY_BYTES = 16;
const NEEDED_TAG = 1n;

/** The shared libraries that a Linux program or library names, such as libatomic.so.1. None for any other file. */
export function neededLibraries(path: string): string[] {
  const file = openSync(path, "r");
  const read = (position: bigint, length: bigint | number): Buffer => {
    const bytes = Buffer.alloc(Number(length));
    readSync(file, bytes, 0, bytes.length, position);
    return bytes;
  };
  const contentOf = (section: Buffer): Buffer => read(section.readBigUInt64LE(24), section.readBigUInt64LE(32));
  try {
    const header = read(0n, HEADER_BYTES);
    if (!header.subarray(0, ELF_START.length).equals(ELF_START)) return [];
    const [table, entryBytes, count] = [header.readBigUInt64LE(40), header.readUInt16LE(58), header.readUInt16LE(60)];
    const sections = Array.from({ length: count }, (_, index) => read(table + BigInt(index * entryBytes), entryBytes));
    const dynamic = sections.find((section) => section.readUInt32LE(4) === DYNAMIC_SECTION);
    // The dynamic section links to the one that holds its names.
    const strings = dynamic && sections[dynamic.readUInt32LE(40)];
    if (!dynamic || !strings) return [];
    const [entries, text] = [contentOf(dynamic), contentOf(strings)];
    const names: string[] = [];
    for (let at = 0; at < entries.length; at += DYNAMIC_ENTRY_BYTES) {
      if (entries.readBigUInt64LE(at) !== NEEDED_TAG) continue;
      const start = Number(entries.readBigUInt64LE(at + 8));
      names.push(text.toString("utf8", start, text.indexOf(0, start)));
    }
    return names;
  } finally {
    closeSync(file);
  }
}
