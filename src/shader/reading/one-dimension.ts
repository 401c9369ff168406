const ROW = [
  "vec4 tapline_texture(sampler2D s, float x) { return textureLod(s, vec2(x, 0.5), 0.0); }",
  "vec4 tapline_texture(sampler2D s, float x, float bias) { return textureLod(s, vec2(x, 0.5), 0.0); }",
  "vec4 tapline_textureLod(sampler2D s, float x, float lod) { return textureLod(s, vec2(x, 0.5), 0.0); }",
  "vec4 tapline_texelFetch(sampler2D s, int x, int lod) { return texelFetch(s, ivec2(x, 0), 0); }",
  "vec4 tapline_texelFetch(sampler2D s, ivec2 p, int lod) { return texelFetch(s, p, lod); }",
];
const PLACES = { sampler2D: "vec2", sampler3D: "vec3", samplerCube: "vec3" };

/**
 * WebGL2 has no textures of one dimension, so everywhere they are one row of a flat one. An overload would hide the
 * driver's own lookups, so these lines give every lookup another name.
 */
export function oneDimensionalLookups(code: string): string[] {
  if (!/\bsampler1D\b/.test(code)) return [];
  const others = Object.entries(PLACES)
    .filter(([sampler]) => sampler === "sampler2D" || code.includes(sampler))
    .flatMap(([sampler, place]) => [
      `vec4 tapline_texture(${sampler} s, ${place} p) { return texture(s, p); }`,
      `vec4 tapline_texture(${sampler} s, ${place} p, float bias) { return texture(s, p, bias); }`,
      `vec4 tapline_textureLod(${sampler} s, ${place} p, float lod) { return textureLod(s, p, lod); }`,
    ]);
  const names = ["texture", "textureLod", "texelFetch"].map((name) => `#define ${name} tapline_${name}`);
  return [...ROW, ...others, ...names, "#define sampler1D sampler2D"];
}
