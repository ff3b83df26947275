import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { Instrument, type Ion, RESULTS } from "./instrument.js";
import { APIDS, COMMAND_LENGTH, echo, events, housekeeping, MOST_EVENTS, Packetizer, rates } from "./packets.js";

export interface Simulator {
  readonly port: number;
  stop(): void;
}

const TICK_SECONDS = 0.1;
const TICKS_PER_RATES = 5;

/** Puts the instrument on a loopback port: telemetry goes to every client, and any may command. */
export async function startSimulator(port: number): Promise<Simulator> {
  const instrument = new Instrument();
  const packetizer = new Packetizer();
  const clients = new Set<Socket>();
  const send = (apid: number, data: Buffer): void => {
    const packet = packetizer.packet(apid, data);
    // Like hardware, it does not wait for a ground system that has stopped reading.
    for (const client of clients) if (!client.writableNeedDrain) client.write(packet);
  };

  const obey = (command: Buffer): void => {
    const [opcode, argument] = [command.readUInt8(6), command.readUInt16BE(7)];
    const intact = command.reduce((sum, byte) => sum ^ byte, 0) === 0;
    const result = intact ? instrument.execute(opcode, argument) : RESULTS.BadChecksum;
    if (result === RESULTS.Done) instrument.accepted++;
    else instrument.rejected++;
    send(APIDS.Echo, echo(opcode, argument, result));
  };

  const server = createServer({ noDelay: true }, (client) => {
    let pending = Buffer.alloc(0);
    clients.add(client);
    client.on("error", () => {}).on("close", () => clients.delete(client));
    client.on("data", (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      for (; pending.length >= COMMAND_LENGTH; pending = pending.subarray(COMMAND_LENGTH))
        obey(pending.subarray(0, COMMAND_LENGTH));
    });
  });
  await once(server.listen(port, "127.0.0.1"), "listening");

  let ticks = 0;
  let recent: Ion[] = [];
  const timer = setInterval(() => {
    instrument.advance(TICK_SECONDS);
    const ions = instrument.detect(MOST_EVENTS);
    recent.push(...ions);
    send(APIDS.Housekeeping, housekeeping(instrument));
    if (ions.length > 0) send(APIDS.Events, events(ions));
    if (++ticks % TICKS_PER_RATES > 0) return;
    send(APIDS.Rates, rates(recent));
    recent = [];
  }, TICK_SECONDS * 1000);

  return {
    port: (server.address() as AddressInfo).port,
    stop() {
      clearInterval(timer);
      server.close();
      for (const client of clients) client.destroy();
    },
  };
}
