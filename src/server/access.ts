import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { isLoopback } from "../config/addresses.js";
import type { WebSettings } from "../config/web-settings.js";

/** A viewer can only watch. An operator can command, edit and script. */
export type Role = "viewer" | "operator";

export interface Caller {
  readonly role: Role;
  /** For histories: the name that the caller gives, and the address that it calls from. */
  readonly name: string;
}

export interface Refusal {
  readonly status: 401 | 403;
  readonly reason: string;
}

/** Decides from a request's head alone who is calling, before any body is read. */
export class Access {
  readonly tokens: Readonly<Record<Role, string>>;

  constructor(private readonly settings: WebSettings) {
    const random = (): string => randomBytes(24).toString("base64url");
    this.tokens = { operator: settings.token ?? random(), viewer: settings.viewerToken ?? random() };
  }

  admit(request: IncomingMessage): Caller | Refusal {
    const { host = "", origin } = request.headers;
    if (!this.isOwnHost(host))
      return { status: 403, reason: "this host name is not one of the station's; add it to [Web] Hosts" };
    if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`) {
      return { status: 403, reason: "requests from other sites are refused" };
    }
    const role = this.roleOf(bearerToken(request) ?? queryToken(request) ?? this.cookieToken(request));
    if (!role)
      return { status: 401, reason: "a valid token is needed; use the address that the station printed at its start" };
    return { role, name: `${givenName(request) || role}@${request.socket.remoteAddress}` };
  }

  /** The cookie that lets a page opened with `?token=` load its parts and survive a reload. */
  cookieFor(request: IncomingMessage, role: Role): string | undefined {
    if (queryToken(request) === undefined) return undefined;
    return `${cookieName(request)}=${this.tokens[role]}; Path=/; HttpOnly; SameSite=Strict${this.settings.tls ? "; Secure" : ""}`;
  }

  private cookieToken(request: IncomingMessage): string | undefined {
    // Another program on this machine counts as the same site, so the cookie alone does not prove that our page is asking.
    if (request.headers["sec-fetch-site"] === "same-site" && request.headers["sec-fetch-mode"] !== "navigate")
      return undefined;
    const prefix = `${cookieName(request)}=`;
    return request.headers.cookie
      ?.split(/;\s*/)
      .find((cookie) => cookie.startsWith(prefix))
      ?.slice(prefix.length);
  }

  private roleOf(token: string | undefined): Role | undefined {
    if (token === undefined) return undefined;
    const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
    return (["operator", "viewer"] as const).find((role) => timingSafeEqual(digest(token), digest(this.tokens[role])));
  }

  /** A foreign name that resolves to us is how a web page would get around the browser's origin rules. */
  private isOwnHost(header: string): boolean {
    const name = header
      .toLowerCase()
      .replace(/:\d+$/, "")
      .replace(/^\[(.*)\]$/, "$1");
    const { listen, hosts } = this.settings;
    if (isLoopback(name) || hosts.includes(name)) return true;
    return (
      !isLoopback(listen) && (isIP(name) !== 0 || name === listen.toLowerCase() || name === hostname().toLowerCase())
    );
  }
}

/** Cookies ignore ports, so the name keeps two stations on one machine apart. */
function cookieName(request: IncomingMessage): string {
  return `umbilical-${request.socket.localPort}`;
}

function bearerToken(request: IncomingMessage): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
}

function queryToken(request: IncomingMessage): string | undefined {
  return new URLSearchParams(request.url?.split("?")[1]).get("token") ?? undefined;
}

function givenName(request: IncomingMessage): string {
  const encoded = new URLSearchParams(`name=${request.headers["x-umbilical-user"] ?? ""}`).get("name") ?? "";
  return encoded
    .replace(/[\p{C}@]/gu, "")
    .trim()
    .slice(0, 40);
}
