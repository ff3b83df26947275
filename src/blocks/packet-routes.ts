import type { Block } from "./block.js";
import type { Span } from "./bytes.js";
import { apidAt, IDLE_APID } from "./space-packet.js";

/** The block that a kind of packet becomes. */
export interface Route {
  readonly block: Block;
  /** Packets may be shorter than the block without that being a fault. */
  readonly variable: boolean;
}

/** Decides which block a space packet is. */
export class PacketRoutes {
  private readonly byApid: (Route | undefined)[] = new Array(2048).fill(undefined);

  private forAll: Route | undefined;

  /** For every packet but idle ones that has no route of its own. */
  addForAll(route: Route): void {
    this.forAll = route;
  }

  add(apid: number, route: Route): void {
    this.byApid[apid] = route;
  }

  has(apid: number): boolean {
    return this.byApid[apid] !== undefined;
  }

  route(packet: Span): Route | undefined {
    const apid = apidAt(packet.view, packet.offset);
    return this.byApid[apid] ?? (apid === IDLE_APID ? undefined : this.forAll);
  }

  get blocks(): Block[] {
    return [...new Set(this.byApid.flatMap((route) => route?.block ?? []))];
  }

  /** The size of each routed APID's block. */
  get expectedLengths(): Map<number, number> {
    return new Map(this.byApid.flatMap((route, apid) => (route ? [[apid, route.block.definition.size] as const] : [])));
  }
}
