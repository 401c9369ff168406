import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { textResponse, type WebResponse } from "./routes.ts";

/** Whether an IP address or a name stands for this machine alone. */
export function isLoopback(address: string): boolean {
  const bare = address.replace(/^::ffff:/i, "");
  return bare === "localhost" || bare === "::1" || (isIP(bare) === 4 && bare.startsWith("127."));
}

export function createToken(): string {
  return randomBytes(16).toString("hex");
}

/** Compares in constant time. */
export function isSameToken(given: string, token: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(token));
}

/** Keeps out other sites' pages (by Origin), names rebound to this machine (by Host) and, given a token, strangers. */
export class RequestGuard {
  readonly #names: readonly string[];
  readonly #token: string | undefined;
  readonly #cookie: string;

  constructor(address: string, port: number, token: string | undefined) {
    this.#names = [address, hostname(), `${hostname()}.local`].map((name) => name.toLowerCase());
    this.#token = token;
    // Cookies ignore ports, so each server needs a name of its own.
    this.#cookie = `tapline-${port}=${token}`;
  }

  /** Headers that let an admitted page make its further requests without the token in their addresses. */
  get headers(): Record<string, string> {
    return this.#token === undefined ? {} : { "Set-Cookie": `${this.#cookie}; Path=/; HttpOnly; SameSite=Strict` };
  }

  refusal(request: IncomingMessage, url: URL): WebResponse | undefined {
    const { host = "", origin } = request.headers;
    if (!this.#isOwnHost(host)) {
      return textResponse(403, "This server does not answer to that name. Use the address that tapline printed.");
    }
    if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
      return textResponse(403, "This server does not answer other sites' pages.");
    }
    if (!this.#hasToken(request, url)) {
      return textResponse(401, "This server needs its token. Use the whole address that tapline printed.");
    }
    return undefined;
  }

  // Any port passes, so that a forwarded one works.
  #isOwnHost(host: string): boolean {
    const match = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(host.toLowerCase());
    const name = match?.[1] ?? match?.[2] ?? "";
    if (isLoopback(name) || name === this.#names[0]) return true;
    return this.#token !== undefined && (isIP(name) !== 0 || this.#names.includes(name));
  }

  #hasToken({ headers }: IncomingMessage, url: URL): boolean {
    if (this.#token === undefined) return true;
    return (
      isSameToken(url.searchParams.get("token") ?? "", this.#token) ||
      isSameToken(headers.authorization ?? "", `Bearer ${this.#token}`) ||
      (headers.cookie ?? "").split(";").some((cookie) => isSameToken(cookie.trim(), this.#cookie))
    );
  }
}
