import { existsSync } from "node:fs";
import { isIPv6 } from "node:net";
import { isLoopback, LOOPBACK, PeerList } from "../config/addresses.js";
import type { Configuration } from "../config/configuration.js";
import type { Section } from "../config/section.js";
import { displayPath, quoted } from "../files/diagnostics.js";
import { canonicalPath } from "../files/paths.js";
import { fileTransport } from "./transports/file.js";
import { serialTransport } from "./transports/serial.js";
import { type TcpOptions, TcpServer, tcpClient } from "./transports/tcp.js";
import type { Transport } from "./transports/transport.js";
import { udpTransport } from "./transports/udp.js";

export interface TransportSettings {
  /** Whether other machines can send to it with no `Allow` list to stop them. */
  readonly openToAnyone: boolean;
  /** Whether it waits for peers that only this machine can be. */
  readonly listensOnLoopback: boolean;
  /** What its section lacks for sending, if anything. */
  readonly needsToSend?: string;
  /** The file that it reads. */
  readonly input?: string;
  create(): Transport;
}

type TransportReader = (section: Section, configuration: Configuration) => TransportSettings;

const NO_NETWORK = { openToAnyone: false, listensOnLoopback: false };

/** By the word that `[Net]` gives a link. */
export const TRANSPORTS: Readonly<Record<string, TransportReader>> = {
  Server(section) {
    const options = readTcpOptions(section, section.word("Listen") ?? LOOPBACK, 0);
    return { ...exposureOf(options), create: () => new TcpServer(options) };
  },

  Client(section) {
    section.require("IP-Address");
    const options = readTcpOptions(section, section.word("IP-Address") ?? LOOPBACK, 1);
    const retrySeconds = readRetry(section, 0);
    return { ...exposureOf(options), listensOnLoopback: false, create: () => tcpClient(options, retrySeconds) };
  },

  UDP(section) {
    const remoteHost = section.word("IP-Address");
    if (remoteHost !== undefined || section.word("RemotePort") !== undefined)
      for (const key of ["IP-Address", "RemotePort"]) section.require(key);
    else section.require("Port");
    const port = section.integer("Port", 0, 65_535);
    const remotePort = section.integer("RemotePort", 1, 65_535) ?? 0;
    const isFar = remoteHost !== undefined && !isLoopback(remoteHost);
    const [loopback, anywhere] = isIPv6(remoteHost ?? "") ? ["::1", "::"] : [LOOPBACK, "0.0.0.0"];
    // Without a Port it takes nothing in, so it may send from any address.
    const host = section.word("Listen") ?? (port === undefined && isFar ? anywhere : loopback);
    if (isFar && isLoopback(host))
      section.error(
        "IP-Address",
        `to reach ${remoteHost}, [${section.name}] needs Listen with an address of this machine`,
      );
    const options = {
      host,
      port,
      allowed: readAllowed(section),
      remote: remoteHost === undefined ? undefined : { host: remoteHost, port: remotePort },
      framesSpanDatagrams: section.flag("SpanDatagrams") ?? false,
    };
    return {
      ...(port === undefined ? NO_NETWORK : exposureOf(options)),
      needsToSend: options.remote ? undefined : "IP-Address and RemotePort",
      create: () => udpTransport(options),
    };
  },

  Serial(section) {
    for (const key of ["Device", "Baud"]) section.require(key);
    const options = {
      path: section.word("Device") ?? "",
      baudRate: section.integer("Baud", 1, 100_000_000) ?? 0,
      dataBits: (section.integer("DataBits", 5, 8) ?? 8) as 5 | 6 | 7 | 8,
      parity: section.choice("Parity", ["none", "even", "odd"]) ?? "none",
      stopBits: (section.integer("StopBits", 1, 2) ?? 1) as 1 | 2,
      flowControl: section.choice("FlowControl", ["None", "RtsCts", "XonXoff"]) ?? "None",
    };
    const retrySeconds = readRetry(section, 1);
    return { ...NO_NETWORK, create: () => serialTransport(options, retrySeconds) };
  },

  File(section, configuration) {
    if (section.word("Output") === undefined) section.require("Input");
    const [input, follows] = [readPath(section, "Input", configuration), section.flag("Follow") ?? false];
    const options = {
      input,
      output: readOutputPath(section, "Output", configuration, input),
      follows,
      startsAtEnd: section.choice("From", ["Start", "End"]) === "End",
      bytesPerSecond: section.size("Rate"),
    };
    if (options.startsAtEnd && !follows) section.error("From", "From=End needs Follow=Yes, or nothing would be read");
    if (input !== undefined && !follows && !existsSync(input))
      section.diagnostics.warning(section.placeOf("Input"), `there is no file ${displayPath(input)} yet`);
    const retrySeconds = readRetry(section, 1);
    return {
      ...NO_NETWORK,
      input,
      needsToSend: options.output ? undefined : "Output",
      create: () => fileTransport(options, retrySeconds),
    };
  },
};

function readPath(section: Section, key: string, configuration: Configuration): string | undefined {
  const path = section.word(key);
  return path === undefined ? undefined : configuration.resolve(path);
}

/** A link that wrote to the file that it reads would never end. */
export function readOutputPath(
  section: Section,
  key: string,
  configuration: Configuration,
  input: string | undefined,
): string | undefined {
  const path = readPath(section, key, configuration);
  if (path && input && canonicalPath(path) === canonicalPath(input)) section.error(key, `${key} must not be the Input`);
  return path;
}

function readRetry(section: Section, usual: number): number {
  return section.number("AutoConnect", 0, 86_400) ?? usual;
}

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
