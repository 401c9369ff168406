export { decodeText } from "./decode-text.ts";
export { RocketFileError } from "./rocket-file-error.ts";
export { rowAt, secondsAt, type Tempo } from "./tempo.ts";
export { type Key, type KeyType, Track } from "./track.ts";
export { TrackSet } from "./track-set.ts";
export { writeFileAtomically } from "./write-file-atomically.ts";
