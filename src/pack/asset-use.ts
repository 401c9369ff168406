import type { Assets, FontChoice } from "../module/assets.ts";

/** What a demo's modules ask of the host. It tells which files and libraries a release must hold. */
export class AssetUse {
  /** As the modules spelled them. */
  readonly paths = new Set<string>();
  readonly families = new Set<FontChoice["family"]>();
  decodesImages = false;
  runsShaders = false;

  /** Passes every call on, and notes it. */
  watch(assets: Assets): Assets {
    return {
      clip: assets.clip,
      read: (path) => {
        this.paths.add(path);
        return assets.read(path);
      },
      image: (source) => {
        this.decodesImages = true;
        if (typeof source === "string") this.paths.add(source);
        return assets.image(source);
      },
      typeset: (text, font) => {
        this.families.add(font.family);
        if (font.file !== "") this.paths.add(font.file);
        return assets.typeset(text, font);
      },
    };
  }

  /** For a demo that picks modules as it plays. */
  assumeEveryLibrary(): void {
    this.decodesImages = true;
    this.families.add("sans").add("mono");
  }
}
