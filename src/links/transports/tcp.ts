import { once } from "node:events";
import { connect, createServer, type Server, type Socket } from "node:net";
import { hostAndPort, type PeerList } from "../../config/addresses.js";
import { causeOf } from "../../files/system-errors.js";
import { Dialer } from "./dialer.js";
import type { Connection, Transport, TransportEvents } from "./transport.js";

export interface TcpOptions {
  readonly host: string;
  readonly port: number;
  readonly allowed: PeerList | undefined;
  /** After this much silence the system checks that the peer is still there; 0 for never. */
  readonly keepAliveSeconds: number;
}

const CONNECT_TIMEOUT = 10_000;
const MOST_CLIENTS = 64;

export function tcpClient(options: TcpOptions, retrySeconds: number): Transport {
  const dial = async (signal: AbortSignal): Promise<Connection> => {
    const socket = connect({ host: options.host, port: options.port });
    const timeout = setTimeout(() => socket.destroy(new Error("the connection timed out")), CONNECT_TIMEOUT);
    try {
      await once(socket, "connect", { signal });
      if (options.allowed?.has(socket.remoteAddress) === false)
        throw new Error(`${socket.remoteAddress} is not in Allow`);
      return connectionOf(socket, options);
    } catch (error) {
      socket.destroy();
      throw error;
    } finally {
      clearTimeout(timeout);
    }
  };
  return new Dialer(hostAndPort(options.host, options.port), dial, { atStart: retrySeconds > 0, retrySeconds });
}

export class TcpServer implements Transport {
  private readonly server: Server = createServer();
  private events: TransportEvents | undefined;
  private failure: string | undefined;

  constructor(private readonly options: TcpOptions) {
    this.server.maxConnections = MOST_CLIENTS;
    this.server.on("connection", (socket) => this.admit(socket));
    this.server.on("drop", () => this.events?.failed(`refused a client: ${MOST_CLIENTS} are connected already`));
    this.server.on("error", (error) => {
      this.failure = `cannot listen on ${this.address}: ${causeOf(error)}`;
      this.events?.failed(this.failure);
    });
  }

  get fault(): string | undefined {
    return this.server.listening ? undefined : this.failure;
  }

  get address(): string {
    const bound = this.server.address();
    return hostAndPort(this.options.host, typeof bound === "object" && bound ? bound.port : this.options.port);
  }

  get state(): "listening" | "disconnected" {
    return this.server.listening ? "listening" : "disconnected";
  }

  async start(events: TransportEvents): Promise<void> {
    this.events = events;
    this.connect();
    await once(this.server, "listening").catch(() => {});
  }

  connect(): void {
    if (!this.server.listening) this.server.listen(this.options.port, this.options.host);
  }

  /** A server goes back to listening when its clients are dropped. */
  disconnect(): void {
    this.connect();
  }

  async stop(): Promise<void> {
    this.server.close();
  }

  private admit(socket: Socket): void {
    if (this.options.allowed?.has(socket.remoteAddress) === false) {
      this.events?.failed(`refused ${socket.remoteAddress}, which is not in Allow`);
      socket.destroy();
    } else {
      this.events?.opened(connectionOf(socket, this.options));
    }
  }
}

function connectionOf(socket: Socket, { keepAliveSeconds }: TcpOptions): Connection {
  socket.setNoDelay(true).setKeepAlive(keepAliveSeconds > 0, keepAliveSeconds * 1000);
  return { peer: hostAndPort(socket.remoteAddress, socket.remotePort), stream: socket, canWait: true };
}
