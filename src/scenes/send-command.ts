import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { errorCode, InputError, messageOf, TaplineError } from "../support/errors.ts";
import { printable } from "./describe-result.ts";
import type { Command, Reply, Result } from "./protocol.ts";

const PATIENCE_SECONDS = 30;

export interface DemoAddress {
  readonly host: string;
  readonly port: number;
  readonly token?: string | undefined;
}

/** Asks a running demo. What it refuses as bad input is an InputError. */
export async function sendCommand({ host, port, token }: DemoAddress, command: Command): Promise<Result> {
  const where = `${host} port ${port}`;
  let status: number | undefined;
  let body: string;
  try {
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    const signal = AbortSignal.timeout(PATIENCE_SECONDS * 1000);
    const sent = request({ host, port, path: "/api", method: "POST", headers, signal, agent: false });
    const [response] = (await once(sent.end(JSON.stringify(command)), "response")) as [IncomingMessage];
    [status, body] = [response.statusCode, await text(response)];
  } catch (error) {
    const code = errorCode(error);
    if (code === "ECONNREFUSED") {
      throw new TaplineError(`No demo is running on ${where}. Start one with "tapline edit", or give its --port.`);
    }
    if (code === "ABORT_ERR") throw new TaplineError(`${where} gave no answer in ${PATIENCE_SECONDS} seconds.`);
    if (code.startsWith("HPE_")) throw notADemo(where);
    throw new TaplineError(`Cannot reach a demo on ${where}: ${messageOf(error)}.`);
  }
  if (status === 401) {
    throw new TaplineError(`The demo on ${where} needs the token that it printed. Give --token or TAPLINE_TOKEN.`);
  }
  if (status === 403) throw new TaplineError(`The demo on ${where} does not answer to that name. Give its address.`);
  const reply = parseReply(body);
  if (!reply) throw notADemo(where);
  if (reply.ok) return reply;
  throw new (reply.kind === "failure" ? TaplineError : InputError)(reply.error.split("\n").map(printable).join("\n"));
}

function parseReply(body: string): Reply | undefined {
  try {
    const reply = JSON.parse(body);
    return reply.ok === true || typeof reply.error === "string" ? reply : undefined;
  } catch {
    return undefined;
  }
}

function notADemo(where: string): TaplineError {
  return new TaplineError(`What answers on ${where} is not a demo's web client. Give --port its web_port.`);
}
