import { editorAddress } from "../../rocket/transport.ts";
import { printCommandLine, printPlayCommand } from "../cli/command-line.ts";
import type { EditorState } from "../scenes/protocol.ts";
import { serveScenes } from "../scenes/serve.ts";
import { report } from "../support/report.ts";
import type { LiveSession } from "./live-session.ts";

/** Lets the web and text clients edit a session's scenes until it ends. */
export async function serveSession(session: LiveSession): Promise<void> {
  const { table, sequencer, player, options } = session;
  const { demo } = session.production;
  if (!table || !sequencer || !demo) return;
  const editor = (): EditorState => {
    const { connect, host, port } = (session.production.demo ?? demo).settings;
    const address = editorAddress(host, port);
    return { address, state: session.link?.connected ? "connected" : connect ? "offline" : "off" };
  };
  const commandLine = (): string => {
    const flags = { seed: sequencer.stage.seed, video: options.video, audio: options.audio };
    const { file } = session.production.demo ?? demo;
    // Only a demo file can name the author's own modules.
    if (file?.moduleFolders.length) return printPlayCommand(file.path, flags, options.set ?? []);
    return printCommandLine({ module: table.moduleSettings(), ...flags });
  };
  const title = (): string => session.production.title;
  const host = { table, sequencer, player, report, editor, commandLine, title, music: () => session.music };
  session.cleanUps.push(await serveScenes(host, demo.settings));
}
