import { createSocket, type Socket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { Duplex } from "node:stream";
import { hostAndPort, type PeerList } from "../../config/addresses.js";
import { causeOf } from "../../files/system-errors.js";
import { Dialer } from "./dialer.js";
import type { Connection, Transport } from "./transport.js";

export interface UdpOptions {
  readonly host: string;
  /** Absent for a link that only sends. */
  readonly port: number | undefined;
  readonly allowed: PeerList | undefined;
  readonly remote: { readonly host: string; readonly port: number } | undefined;
  readonly framesSpanDatagrams: boolean;
}

/** All that stands between a burst and its loss. The system may grant less. */
const RECEIVE_BUFFER = 8 * 2 ** 20;

export function udpTransport(options: UdpOptions): Transport {
  const address = options.port === undefined ? remoteText(options) : hostAndPort(options.host, options.port);
  return new Dialer(address, (_, warn) => bind(options, warn), { atStart: true, retrySeconds: 2, isLocal: true });
}

const remoteText = ({ remote }: UdpOptions): string => (remote ? `to ${hostAndPort(remote.host, remote.port)}` : "");

async function bind(options: UdpOptions, warn: (text: string) => void): Promise<Connection> {
  const family = isIPv6(options.host) ? 6 : 4;
  const remote = options.remote && { ...options.remote, host: (await lookup(options.remote.host, family)).address };
  const socket = createSocket(`udp${family}`);
  try {
    await once(socket.bind(options.port ?? 0, options.host), "listening");
  } catch (error) {
    socket.close();
    throw error;
  }
  enlargeBuffer(socket);
  const stream = new Duplex({
    readableObjectMode: true,
    writableHighWaterMark: 2 ** 18,
    read() {},
    write(datagram: Buffer, _, done) {
      if (!remote) return done();
      socket.send(datagram, remote.port, remote.host, (error) => {
        if (error) warn(`cannot send ${remoteText(options)}: ${causeOf(error)}`);
        done();
      });
    },
    destroy: (error, done) => void socket.close(() => done(error)),
  });
  socket.on("error", (error) => warn(`cannot receive: ${causeOf(error)}`));
  socket.on("message", (datagram, { address }) => {
    if (options.port === undefined || datagram.length === 0) return;
    if (options.allowed?.has(address) === false) warn("refused a datagram from an address that is not in Allow");
    else stream.push(datagram);
  });
  const local = options.port === undefined ? "" : hostAndPort(options.host, socket.address().port);
  return {
    peer: `${local} ${remoteText(options)}`.trim(),
    stream,
    canWait: false,
    datagrams: options.framesSpanDatagrams ? "spanned" : "whole",
  };
}

function enlargeBuffer(socket: Socket): void {
  for (let size = RECEIVE_BUFFER; size > socket.getRecvBufferSize(); size /= 2) {
    try {
      socket.setRecvBufferSize(size);
      return;
    } catch {
      // Linux grants what it can; other systems refuse, and get asked for less.
    }
  }
}
