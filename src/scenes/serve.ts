import type { RktSettings } from "../rkt/rkt-settings.ts";
import { createToken } from "../web/request-guard.ts";
import type { ScenesHost } from "./scenes-host.ts";
import { startWebClient } from "./server/start-web-client.ts";
import { startTextServer } from "./text/text-server.ts";

/** Starts both servers or neither, and reports their addresses. Gives the way to stop them. */
export async function serveScenes(host: ScenesHost, where: RktSettings): Promise<() => Promise<void>> {
  const [address, token] = [where.listenAddress, createToken()];
  const text = await startTextServer(host, { address, port: where.listenPort, token });
  try {
    const web = await startWebClient(host, { address, port: where.webPort, token });
    host.report(`Edit the scenes at ${web.url}`);
    host.report(`Or as text: nc ${text.host} ${text.port}`);
    return async () => {
      await Promise.all([web.close(), text.close()]);
    };
  } catch (error) {
    await text.close();
    throw error;
  }
}
