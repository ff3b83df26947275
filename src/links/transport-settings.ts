import { isLoopback, LOOPBACK, PeerList } from "../config/addresses.js";
import type { Configuration } from "../config/configuration.js";
import type { Section } from "../config/section.js";
import { quoted } from "../files/diagnostics.js";
import { type TcpOptions, TcpServer, tcpClient } from "./transports/tcp.js";
import type { Transport } from "./transports/transport.js";

export interface TransportSettings {
  /** Whether other machines can send to it with no `Allow` list to stop them. */
  readonly openToAnyone: boolean;
  /** Whether it waits for peers that only this machine can be. */
  readonly listensOnLoopback: boolean;
  create(): Transport;
}

type TransportReader = (section: Section, configuration: Configuration) => TransportSettings;

/** By the word that `[Net]` gives a link. */
export const TRANSPORTS: Readonly<Record<string, TransportReader>> = {
  Server(section) {
    const options = readTcpOptions(section, section.word("Listen") ?? LOOPBACK, 0);
    return { ...exposureOf(options), create: () => new TcpServer(options) };
  },

  Client(section) {
    section.require("IP-Address");
    const options = readTcpOptions(section, section.word("IP-Address") ?? LOOPBACK, 1);
    const retrySeconds = section.number("AutoConnect", 0, 86_400) ?? 0;
    return { ...exposureOf(options), listensOnLoopback: false, create: () => tcpClient(options, retrySeconds) };
  },
};

function exposureOf({ host, allowed }: Pick<TcpOptions, "host" | "allowed">): Omit<TransportSettings, "create"> {
  return { openToAnyone: !isLoopback(host) && !allowed, listensOnLoopback: isLoopback(host) };
}

function readTcpOptions(section: Section, host: string, lowestPort: number): TcpOptions {
  section.require("Port");
  return {
    host,
    port: section.integer("Port", lowestPort, 65_535) ?? 0,
    allowed: readAllowed(section),
    keepAliveSeconds: section.integer("KeepAlive", 0, 7200) ?? 10,
  };
}

function readAllowed(section: Section): PeerList | undefined {
  const peers = section.list("Allow");
  const allowed = new PeerList();
  for (const { text, place } of peers) {
    if (!allowed.add(text)) section.diagnostics.error(place, `Allow takes addresses and networks, not ${quoted(text)}`);
  }
  return peers.length > 0 ? allowed : undefined;
}
