// While a demo is edited, its kernels are compiled with CHECK_WRITES defined. A store through `Floats` or `Ints` then
// traps unless it starts in one of the ranges that the kernel's entry point has allowed.

/** Each range is an address and a number of bytes. */
let ranges: usize = 0;
let rangesEnd: usize = 0;

/** Starts an empty list of ranges at an address. */
export function forbidWrites(list: usize): void {
  ranges = rangesEnd = list;
}

export function allowWrites(address: usize, bytes: usize): void {
  store<usize>(rangesEnd, address);
  store<usize>(rangesEnd, bytes, 4);
  rangesEnd += 8;
}

export function checkWrite(address: usize): void {
  let range = ranges;
  // An address below a range wraps round to a large distance.
  while (address - load<usize>(range) >= load<usize>(range, 4)) {
    range += 8;
    if (range === rangesEnd) unreachable();
  }
}
