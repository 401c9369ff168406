import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { MESSAGE_LIMIT } from "../../src/web/routes.ts";
import { startWebServer, type WebServerOptions } from "../../src/web/web-server.ts";

async function start(options: Partial<WebServerOptions> = {}) {
  const reports: string[] = [];
  const server = await startWebServer({
    port: 0,
    routes: {
      "/": { type: "text/plain", body: "héllo" },
      "/length": ({ body }) => ({ type: "text/plain", body: String(body.length) }),
      "/broken": () => Promise.reject(new Error("out of order")),
    },
    onSocket: (socket, path) => socket.on("message", (data: Buffer) => socket.send(`${path} ${data.length}`)),
    report: (message) => reports.push(message),
    ...options,
  });
  onTestFinished(() => server.close());
  const ask = async (path: string, headers = {}, body?: Buffer) => {
    const method = body ? "POST" : "GET";
    const sent = request({ host: "127.0.0.1", port: server.port, path, headers, method }).end(body);
    const [response] = (await once(sent, "response")) as [IncomingMessage];
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  };
  const connect = async (path: string, headers = {}) => {
    const socket = new WebSocket(`ws://127.0.0.1:${server.port}${path}`, { headers });
    await once(socket, "open");
    return socket;
  };
  return { server, reports, ask, connect };
}

describe("the web server", () => {
  it("serves its routes on loopback, and nothing else", async () => {
    const { server, ask, reports } = await start();
    expect(server.url).toBe(`http://127.0.0.1:${server.port}/`);
    expect(await ask("/")).toMatchObject({ status: 200, body: "héllo" });
    expect(await ask("/", { Host: "localhost:9", Origin: "http://localhost:9" })).toMatchObject({ status: 200 });
    for (const path of ["/../package.json", "//", "/%", "/constructor", "*"])
      expect((await ask(path)).status).toBe(404);
    expect((await ask("/broken")).status).toBe(500);
    expect(reports).toEqual([expect.stringContaining("out of order")]);
  });

  it.each([
    { Host: "other.example" },
    { Host: "127.0.0.1.other.example" },
    { Host: "other.example", Origin: "http://other.example" },
    { Origin: "http://other.example" },
    { Origin: "http://127.0.0.1:1" },
    { Origin: "null" },
  ])("refuses %j", async (headers) => {
    const { ask, connect } = await start();
    expect((await ask("/", headers)).status).toBe(403);
    await expect(connect("/", headers)).rejects.toThrow("403");
  });

  it("requires its printed token off loopback", async () => {
    const { server, reports, ask, connect } = await start({ address: "0.0.0.0" });
    const token = new URL(server.url).searchParams.get("token")!;
    expect(reports).toEqual([expect.stringContaining(token)]);
    for (const path of ["/", "/?token=", "/?token=wrong"]) {
      const refused = await ask(path);
      expect(refused.status).toBe(401);
      expect(JSON.stringify(refused)).not.toContain(token);
      await expect(connect(path)).rejects.toThrow("401");
    }
    const cookie = (await ask(`/?token=${token}`)).headers["set-cookie"]![0]!.split(";")[0];
    expect((await ask("/", { Cookie: `other=1; ${cookie}` })).status).toBe(200);
    expect((await ask("/", { Authorization: `Bearer ${token}` })).status).toBe(200);
    expect((await ask("/", { Cookie: cookie, Host: "other.example" })).status).toBe(403);
    await connect("/", { Cookie: cookie });
  });

  it("takes messages up to 2 MiB and survives larger ones", async () => {
    const { ask, connect } = await start();
    const socket = await connect("/path");
    socket.send(Buffer.alloc(MESSAGE_LIMIT));
    expect(String((await once(socket, "message"))[0])).toBe("/path 2097152");
    socket.send(Buffer.alloc(MESSAGE_LIMIT + 1));
    expect((await once(socket, "close"))[0]).toBe(1009);
    expect((await ask("/length", {}, Buffer.alloc(MESSAGE_LIMIT + 1))).status).toBe(413);
    expect((await ask("/length", {}, Buffer.alloc(MESSAGE_LIMIT))).body).toBe("2097152");
  });

  it("names a port in use and the setting that changes it", async () => {
    const { port } = (await start()).server;
    await expect(start({ port, portSetting: "web_port" })).rejects.toThrow(/Port \d+ .* in use.*web_port=0/);
  });
});
