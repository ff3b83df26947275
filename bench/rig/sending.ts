import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

export async function dial(port: number): Promise<Socket> {
  const socket = connect({ port, host: "127.0.0.1", noDelay: true });
  await once(socket, "connect");
  return socket;
}

/** Writes the bytes again and again, as fast as the peer takes them. */
export async function pour(socket: Socket, bytes: Buffer, times: number): Promise<void> {
  for (let sent = 0; sent < times; sent++) if (!socket.write(bytes)) await once(socket, "drain");
}

/** Goes round and round a stream of packets at a steady rate, like an instrument, whether or not the peer keeps up. */
export class PacedSender {
  sent = 0;
  private isRunning = true;
  private readonly running: Promise<void>;

  constructor(
    public socket: Socket,
    round: Buffer,
    packetBytes: number,
    perSecond: number,
  ) {
    this.running = this.run(round, packetBytes, perSecond);
  }

  async stop(): Promise<void> {
    this.isRunning = false;
    await this.running;
  }

  private async run(round: Buffer, packetBytes: number, perSecond: number): Promise<void> {
    const [started, perRound] = [performance.now(), round.length / packetBytes];
    for (; this.isRunning; await sleep(1)) {
      const due = Math.floor(((performance.now() - started) * perSecond) / 1000);
      while (this.sent < due && this.socket.writable) {
        const first = this.sent % perRound;
        const end = Math.min(perRound, first + due - this.sent);
        this.socket.write(round.subarray(first * packetBytes, end * packetBytes));
        this.sent += end - first;
      }
    }
  }
}
