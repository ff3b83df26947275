import { BlockList, isIP } from "node:net";

export const LOOPBACK = "127.0.0.1";

/** A set of peers, given as addresses and as networks like `192.168.4.0/24`. */
export class PeerList {
  private readonly list = new BlockList();

  /** Tells whether the text was an address or a network. */
  add(text: string): boolean {
    const [, address = "", bits] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
    const family = isIP(address);
    const width = family === 4 ? 32 : 128;
    if (family === 0 || Number(bits ?? 0) > width) return false;
    this.list.addSubnet(address, Number(bits ?? width), family === 4 ? "ipv4" : "ipv6");
    return true;
  }

  has(address: string | undefined): boolean {
    const family = isIP(address ?? "");
    return address !== undefined && family !== 0 && this.list.check(address, family === 4 ? "ipv4" : "ipv6");
  }
}

const loopbacks = new PeerList();
loopbacks.add("127.0.0.0/8");
loopbacks.add("::1");

export function isLoopback(host: string): boolean {
  return host.toLowerCase() === "localhost" || loopbacks.has(host);
}

export function hostAndPort(host: string | undefined, port: number | undefined): string {
  return `${host?.includes(":") ? `[${host}]` : host}:${port}`;
}
