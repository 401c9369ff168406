/** An event of `process`, raised before V8's flags change. The launcher, which is bundled apart, listens for it. */
export const BEFORE_TUNING = "tapline:before-tuning";
