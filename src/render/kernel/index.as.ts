export * from "./arrays.as";
export * from "./hash.as";
export * from "./math.as";
export * from "./noise.as";
export * from "./palette.as";
export * from "./pixels.as";
export * from "./targets.as";
export * from "./texture.as";
