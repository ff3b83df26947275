import { existsSync } from "node:fs";
import { hostAndPort, isLoopback } from "../config/addresses.js";
import type { Configuration } from "../config/configuration.js";
import type { Section } from "../config/section.js";
import { displayPath } from "../files/diagnostics.js";

export interface BrokerSettings {
  /** As `host:port`. */
  readonly servers: readonly string[];
  readonly user?: string;
  readonly password?: string;
  readonly token?: string;
  /** A file with a user's JWT and seed, or with an NKey seed alone. */
  readonly credentials?: string;
  /** Present when nothing but TLS will do. */
  readonly tls?: { readonly caFile?: string; readonly certFile?: string; readonly keyFile?: string };
  /** Whether it is on another machine and lets this station in without asking who it is. */
  readonly isOpenToAnyone: boolean;
}

const SERVER = /^(?:(nats|tls):\/\/)?(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d{1,5}))?\/?$/i;
const USUAL_PORT = 4222;

export function readBrokerSettings(section: Section, configuration: Configuration): BrokerSettings {
  const listed = section.list("Servers");
  if (listed.length === 0) section.require("Servers");
  const servers = listed.flatMap(({ text, place }) => {
    const [, scheme = "", name, address, port = USUAL_PORT] = SERVER.exec(text) ?? [];
    const host = name ?? address;
    if (host && Number(port) >= 1 && Number(port) <= 65_535)
      return { host, port: Number(port), isTls: scheme.toLowerCase() === "tls" };
    // The text is not repeated, as it may hold a password.
    section.diagnostics.error(place, "a server is written as host:4222 or tls://host:4222, with no user or password");
    return [];
  });
  const [credentials, caFile, certFile, keyFile] = ["Credentials", "Authority", "Certificate", "Key"].map((key) => {
    const named = section.word(key);
    const path = named === undefined ? undefined : configuration.resolve(named);
    if (path && !existsSync(path)) section.error(key, `there is no file ${displayPath(path)}`);
    return path;
  });
  if (certFile || keyFile) for (const key of ["Certificate", "Key"]) section.require(key);
  const user = section.word("User");
  const [password, token] = ["Password", "Token"].map((key) => {
    const written = section.verbatim(key);
    return process.env[`UMBILICAL_NATS_${key.toUpperCase()}`] || written;
  });
  if (!user && section.verbatim("Password")) section.error("Password", "a Password needs a User");
  if ([user, section.verbatim("Token"), credentials].filter(Boolean).length > 1)
    section.error(user ? "User" : "Token", "give one of User, Token and Credentials");
  const wantsTls = servers.some(({ isTls }) => isTls) || !!caFile || !!certFile;
  return {
    servers: servers.map(({ host, port }) => hostAndPort(host, port)),
    ...(user ? { user, password } : credentials ? { credentials } : { token }),
    tls: wantsTls ? { caFile, certFile, keyFile } : undefined,
    isOpenToAnyone: servers.some(({ host }) => !isLoopback(host)) && !(user || token || credentials || certFile),
  };
}
