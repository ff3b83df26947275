import type { Block } from "./block.js";
import type { Span } from "./bytes.js";
import type { Catalog } from "./catalog.js";
import { type Condition, PacketConditions } from "./packet-conditions.js";
import { apidAt, HEADER_LENGTH, IDLE_APID } from "./space-packet.js";

/** The block that a kind of packet becomes. */
export interface Route {
  readonly block: Block;
  /** Packets may be shorter than the block without that being a fault. */
  readonly variable: boolean;
  /** Only the packets that meet it take this route. */
  readonly condition?: Condition;
}

/** Decides which block a packet is: by its APID, or else by the conditions of a catalog's blocks. */
export class PacketRoutes {
  private readonly byApid: (Route | undefined)[] = new Array(2048).fill(undefined);
  private readonly conditions: PacketConditions | undefined;
  private forAll: Route | undefined;

  constructor(catalog?: Catalog) {
    this.conditions = catalog && new PacketConditions(catalog);
  }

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

  /** Whether an APID leads to this block. */
  names(block: Block): boolean {
    return this.byApid.some((route) => route?.block === block);
  }

  route(packet: Span): Route | undefined {
    const apid = packet.length > HEADER_LENGTH ? apidAt(packet.view, packet.offset) : undefined;
    const route =
      apid === undefined ? undefined : (this.byApid[apid] ?? (apid === IDLE_APID ? undefined : this.forAll));
    if (route) return route.condition?.isMetBy(packet) === false ? undefined : route;
    const block = this.conditions?.blockOf(packet);
    return block && (apid !== undefined || !block.definition.traits.isPacket) ? { block, variable: false } : undefined;
  }

  get blocks(): Block[] {
    return [
      ...new Set([...this.byApid, ...(this.conditions?.candidates ?? [])].flatMap((route) => route?.block ?? [])),
    ];
  }

  /** The size of each routed APID's block. */
  get expectedLengths(): Map<number, number> {
    const byNumber = this.byApid.map((route, apid) => ({ apid, block: route?.block }));
    return new Map(
      [...(this.conditions?.candidates ?? []), ...byNumber].flatMap(({ apid, block }) =>
        block && apid !== undefined ? [[apid, block.definition.size] as const] : [],
      ),
    );
  }
}
