import { once } from "node:events";
import { type AddressInfo, isIPv6, type Server } from "node:net";
import { hostname } from "node:os";
import { errorCode, messageOf, TaplineError } from "../support/errors.ts";

/** Binds a server. Where the port cannot be had, the error names the setting that changes it. */
export async function listen(server: Server, address: string, port: number, portSetting: string): Promise<AddressInfo> {
  try {
    await once(server.listen(port, address), "listening");
    return server.address() as AddressInfo;
  } catch (error) {
    const remedy = `Choose another with ${portSetting}=N; ${portSetting}=0 picks a free one.`;
    const code = errorCode(error);
    if (code === "EADDRINUSE") throw new TaplineError(`Port ${port} on ${address} is already in use. ${remedy}`);
    if (code === "EACCES") throw new TaplineError(`Port ${port} on ${address} is not open to this user. ${remedy}`);
    throw new TaplineError(`Cannot listen on ${address} port ${port} (${messageOf(error)}). Check the address.`);
  }
}

/** The host to print for a bound address, as it is written in a URL. */
export function hostFor(address: string): string {
  if (address === "0.0.0.0" || address === "::") return hostname();
  return isIPv6(address) ? `[${address}]` : address;
}
