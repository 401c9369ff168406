/** The top and the bottom of each band of the arrangement, in pixels. The music takes the rest. */
export const RULER = [0, 19] as const;
export const MARKS = [19, 33] as const;
export const CLIPS = [33, 61] as const;
export const MUSIC_TOP = CLIPS[1];
/** While the grid is being aligned, its handles take the top of the music's band. */
export const HANDLES_BOTTOM = MUSIC_TOP + 16;
