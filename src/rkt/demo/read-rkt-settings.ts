import { resolve } from "node:path";
import { isDocumentPath } from "../../../rocket/read-tracks.ts";
import { tempoOf } from "../../../rocket/tempo.ts";
import type { Setup } from "../../settings/setup.ts";
import { parseBpm } from "../bpm-setting.ts";
import type { RktSettings, RktValues } from "../rkt-settings.ts";

/** The sequencer's settings, with relative paths starting from a folder. */
export function readRktSettings(setup: Setup, folder: string): RktSettings {
  const values = setup.settings as unknown as RktValues;
  return {
    // A base such as "sync/" names the files in that folder, so its last slash matters.
    base: resolve(folder, values.base) + (/[/\\]$/.test(values.base) ? "/" : ""),
    document: values.document === "" || isDocumentPath(values.base) ? undefined : resolve(folder, values.document),
    expose: values.expose,
    tempo: tempoOf(parseBpm(values.bpm), values.rpb),
    adaptive: values.adaptive,
    connect: values.connect,
    host: values.host,
    port: values.port,
    listen: setup.given.has("listen") ? values.listen : values.connect,
    listenAddress: values.listen_address,
    listenPort: values.listen_port,
    webPort: values.web_port,
    music: values.music === "" ? undefined : { path: resolve(folder, values.music), offset: values.music_offset },
  };
}
