import type { BlockManager } from "../blocks/block-manager.js";
import { now } from "../blocks/clock.js";
import { causeOf } from "../files/system-errors.js";
import type { Framer, Framing } from "./framers/framer.js";
import type { Receiver } from "./receiver.js";
import type { Connection } from "./transports/transport.js";

/** A stream that has been silent this long is taken to be between frames. */
const IDLE_AFTER = 50;

export interface InletParts {
  readonly framing: Framing;
  readonly receiver: Receiver;
  readonly manager: BlockManager;
  /** Sees each chunk before it is framed. */
  arrived(chunk: Uint8Array): void;
}

/** Feeds one connection's bytes to the block manager, and pauses it while consumers catch up. */
export class Inlet {
  private framer: Framer;
  private readonly sink: ReturnType<Receiver["open"]>;
  private readonly idleTimer: NodeJS.Timeout;
  private lastArrival = 0;
  private isFinished = false;

  constructor(
    private readonly connection: Connection,
    private readonly parts: InletParts,
  ) {
    const { stream } = connection;
    this.sink = parts.receiver.open();
    this.framer = parts.framing.open(this.sink);
    this.idleTimer = setTimeout(() => stream.isPaused() || this.run(() => this.framer.idle?.()), IDLE_AFTER).unref();
    stream.on("data", (chunk: Uint8Array) => this.read(chunk));
    // A file that has been read to its end may stay open for writing.
    stream.once("end", () => this.finish()).once("close", () => this.finish());
  }

  private finish(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    clearTimeout(this.idleTimer);
    this.run(() => {
      this.framer.end();
      this.sink.end?.();
    });
  }

  private read(chunk: Uint8Array): void {
    const { stream, canWait, datagrams } = this.connection;
    const { manager } = this.parts;
    this.lastArrival = now();
    this.parts.arrived(chunk);
    this.run(() => {
      this.framer.push(chunk);
      if (datagrams !== "whole") return;
      if (this.framer.endDatagram) this.framer.endDatagram();
      else this.framer.end();
    });
    this.idleTimer.refresh();
    if (!canWait || !manager.isCongested()) return;
    stream.pause();
    void manager.whenUncongested().then(() => {
      stream.resume();
      this.idleTimer.refresh();
    });
  }

  private run(step: () => void): void {
    const { receiver, manager, framing } = this.parts;
    receiver.time = this.lastArrival;
    try {
      step();
    } catch (error) {
      // A plug-in's framer may throw; its state is then unknown.
      receiver.drop(0, `the framer failed: ${causeOf(error)}`);
      this.framer = framing.open(this.sink);
    }
    manager.publish(receiver.take());
  }
}
