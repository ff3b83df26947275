import { existsSync } from "node:fs";
import { LOOPBACK } from "./addresses.js";
import type { Configuration } from "./configuration.js";

export interface WebSettings {
  readonly listen: string;
  /** Absent when any free port will do in place of the usual one. */
  readonly port?: number;
  readonly token?: string;
  readonly viewerToken?: string;
  /** Further names under which browsers reach this machine. */
  readonly hosts: readonly string[];
  readonly tls?: { readonly certificate: string; readonly key: string };
}

const TOKEN = /^[\w.~-]{16,}$/;
export const TOKEN_RULE = "at least 16 letters, digits and the signs _ . ~ -";

export function isStrongToken(token: string): boolean {
  return TOKEN.test(token);
}

export function readWebSettings(configuration: Configuration): WebSettings {
  const web = configuration.section("Web");
  const [token, viewerToken] = ["Token", "ViewerToken"].map((key) => {
    const text = web.word(key);
    if (text === undefined || isStrongToken(text)) return text;
    web.error(key, `${key} needs ${TOKEN_RULE}; a random one is used instead`);
    return undefined;
  });
  const shared = token !== undefined && token === viewerToken;
  if (shared) web.error("ViewerToken", "ViewerToken must differ from Token; random ones are used instead");

  const paths = ["Certificate", "Key"].map((key) => web.text(key));
  const [certificate, key] = ["Certificate", "Key"].map((name, index) => {
    const path = paths[index] === undefined ? undefined : configuration.resolve(paths[index]);
    if (path === undefined ? paths.some(Boolean) : !existsSync(path)) web.error(name, `TLS needs a file for ${name}`);
    return path;
  });
  return {
    listen: web.word("Listen") ?? LOOPBACK,
    port: web.integer("Port", 0, 65_535),
    ...(!shared && { token, viewerToken }),
    hosts: web.list("Hosts").map(({ text }) => text.toLowerCase()),
    // Half a TLS set-up fails at the start; it must never fall back to plain text.
    tls: certificate || key ? { certificate: certificate ?? "", key: key ?? "" } : undefined,
  };
}
