import { TrackSet } from "../../../rocket/track-set.ts";
import type { Catalog } from "../../settings/param-types.ts";
import type { Setup } from "../../settings/setup.ts";
import type { Demo } from "../demo/demo.ts";
import { loadTracks } from "../tracks/load-tracks.ts";
import { readBaseline } from "./baseline-file.ts";
import { describeUnrecorded, followFile } from "./follow-file.ts";

/** A demo as `edit` last showed it, where its file was edited on disk and the moves were never recorded. */
export async function followUnrecorded(demo: Demo, catalog: Catalog, warn: (message: string) => void): Promise<Demo> {
  const isFromFile = (demo.setup.settings.scenes as readonly Setup[]).length === 0;
  const baseline = demo.file && isFromFile ? readBaseline(demo.file.path, catalog) : undefined;
  if (!baseline) return demo;
  // A base that cannot be read is reported where it is played.
  const loaded = await loadTracks(demo.settings.base, () => {}).catch(() => undefined);
  const { scenes, unrecorded } = followFile(baseline, demo.scenes, loaded?.tracks ?? new TrackSet());
  if (unrecorded)
    warn(`${describeUnrecorded(unrecorded)} Record them with "tapline tracks follow", or in the running demo.`);
  return { ...demo, scenes };
}
