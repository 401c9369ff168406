import { editorAddress } from "../../../rocket/transport.ts";
import type { EditorState } from "../../scenes/protocol.ts";
import { serveScenes } from "../../scenes/serve.ts";
import { printCommandLine } from "../command-line.ts";
import { report } from "../report.ts";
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
    const { video, audio } = options;
    return printCommandLine({ module: table.moduleSettings(), seed: sequencer.stage.seed, video, audio });
  };
  const title = (): string => session.production.title;
  const host = { table, sequencer, player, report, editor, commandLine, title, music: () => session.music };
  session.cleanUps.push(await serveScenes(host, demo.settings));
}
