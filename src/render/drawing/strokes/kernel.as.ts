import { Floats, Ints, Slice } from "tapline/kernel";
import { allotLists, fillLists, measureSpans } from "./binning.as";

export function measure(
  part: Slice,
  records: Floats,
  count: i32,
  partSize: i32,
  shape: i32,
  width: i32,
  height: i32,
  spans: Ints,
  cursors: Ints,
): void {
  const from = part.index * partSize;
  const changes = cursors.from(part.index * (((height + 7) >> 3) + 2));
  measureSpans(records, from, min(from + partSize, count), shape, width, height, spans, changes);
}

export function allot(slice: Slice, parts: i32, bands: i32, cursors: Ints, starts: Ints): void {
  allotLists(parts, bands, cursors, starts, changetype<Ints>(slice.scratch));
}

export function distribute(
  part: Slice,
  count: i32,
  partSize: i32,
  bands: i32,
  spans: Ints,
  cursors: Ints,
  lists: Ints,
): void {
  const from = part.index * partSize;
  const own = cursors.from(part.index * (bands + 2));
  fillLists(from, min(from + partSize, count), spans, own, lists, changetype<Ints>(part.scratch));
}
