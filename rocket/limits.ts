/** The largest track file or document. */
export const MAX_FILE_BYTES = 64 * 1024 * 1024;
export const FILE_LIMIT = "the limit of 64 MiB for a track file or document";

/** The longest track name, in UTF-8 bytes. */
export const MAX_NAME_BYTES = 4095;

/** The last row that the wire and the files can hold. */
export const MAX_ROW = 0x7fffffff;
