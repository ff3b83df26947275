import { describe, expect, it } from "vitest";
import { stationWith, valuesOf } from "./support/stations.js";
import { dial, hex, listen, spacePacket } from "./support/streams.js";

const BLOCKS = "Pair { a,,,8; b,,,8 } Var { Len,,,32; Data[4],,,8 } Pkt { ,,,48; x,,,8; y,,,16 }";

function project(kind: string, keys: string, more = "[System]\nNet=Enable") {
  return stationWith({
    "gseos.ini": `[Config]\nBlkFiles=a.blk\n[Net]\nL=${kind}\n[L]\n${keys}\n${more}`,
    "a.blk": BLOCKS,
  });
}

async function server(keys: string, more?: string) {
  const bench = await project("Server", `Port=0\n${keys}`, more);
  const link = bench.station.link("L");
  const socket = await dial(link.status.address);
  await expect.poll(() => link.state).toBe("connected");
  return { ...bench, link, socket };
}

describe("a server link", () => {
  it("listens on loopback, and imports and exports whole blocks", async () => {
    const { link, socket, collect, send } = await server("Destination=Pair\nSource=Pair");
    const samples = collect("Pair");
    socket.write(Buffer.of(1, 2, 3, 4, 5));
    await expect
      .poll(() => samples.map(valuesOf))
      .toEqual([
        { a: 1, b: 2 },
        { a: 3, b: 4 },
      ]);
    send("Pair", { a: 8, b: 9 });
    await expect.poll(() => hex(socket.received())).toBe("0809");
    expect(link.status.address).toMatch(/^127\.0\.0\.1:/);
  });

  it("never lets a new connection inherit half a block", async () => {
    const { link, socket, collect } = await server("Destination=Pair");
    const samples = collect("Pair");
    socket.end(Buffer.of(9));
    await expect.poll(() => link.counters.droppedBytes).toBe(1);
    (await dial(link.status.address)).write(Buffer.of(1, 2));
    await expect.poll(() => samples.map(valuesOf)).toEqual([{ a: 1, b: 2 }]);
  });

  it("fills in Len and leaves it off the wire with VariableLen", async () => {
    const { socket, collect, send } = await server("Destination=Var\nSource=Var\nVariableLen=Yes");
    const samples = collect("Var");
    socket.write(Buffer.of(1, 2, 3, 4, 5, 6));
    await expect
      .poll(() => samples.map(valuesOf))
      .toEqual([
        { Len: 4, Data: [1, 2, 3, 4] },
        { Len: 2, Data: [5, 6] },
      ]);
    send("Var", { Len: 9 });
    send("Var", { Len: 3, Data: [7, 8, 9, 10] });
    await expect.poll(() => hex(socket.received())).toBe("070809");
  });

  it("discards and says so while the network is not the data source, unless it is not exclusive", async () => {
    const exclusive = await server("Destination=Pair", "");
    exclusive.socket.write(Buffer.of(1, 2));
    await expect.poll(() => exclusive.link.counters).toMatchObject({ discarded: 1, blocksIn: 0 });
    expect(exclusive.messages().at(-1)).toContain("set [System] Net=Enable");
    const open = await server("Destination=Pair\nExclusive=No", "");
    open.socket.write(Buffer.of(1, 2));
    await expect.poll(() => open.link.counters.blocksIn).toBe(1);
  });

  it("refuses a peer that Allow does not list", async () => {
    const { station, messages } = await project("Server", "Port=0\nDestination=Pair\nAllow=127.0.0.9, 127.1.0.0/16");
    await dial(station.link("L").status.address);
    await expect.poll(messages).toContain("L: refused 127.0.0.1, which is not in Allow");
  });

  it("pauses its peer for a slow consumer instead of losing blocks", async () => {
    const { station, socket } = await server("Destination=Pair", "[System]\nNet=Enable\n[Buffer]\nFixedBuffer=256");
    station.manager.subscribe({
      name: "Slow",
      holdsSources: true,
      wants: ({ name }) => name === "Pair",
      consume: () => new Promise((resolve) => setTimeout(resolve, 10)),
    });
    socket.write(Buffer.alloc(1_000_000));
    await expect.poll(() => station.manager.consumers.at(-1)).toMatchObject({ count: 500_000, lost: 0 });
  });
});

describe("a client link", () => {
  it("connects by itself, and again after the peer has gone", async () => {
    const peer = await listen();
    const { station } = await project("Client", `IP-Address=127.0.0.1\nPort=${peer.port}\nAutoConnect=0.05`);
    await expect.poll(() => station.link("L").state).toBe("connected");
    await expect.poll(() => peer.sockets).toHaveLength(1);
    peer.sockets[0].destroy();
    await expect.poll(() => station.link("L").counters.connections).toBe(2);
  });

  it("waits to be told without AutoConnect", async () => {
    const peer = await listen();
    const link = (await project("Client", `IP-Address=127.0.0.1\nPort=${peer.port}`)).station.link("L");
    expect(link.state).toBe("disconnected");
    link.connect();
    await expect.poll(() => link.state).toBe("connected");
    link.disconnect();
    await expect.poll(() => link.state).toBe("disconnected");
  });
});

describe("space packets", () => {
  const routed = () => server("Framing=CCSDS", "[System]\nNet=Enable\n[Routes]\n0x10=Pkt\n20-21=Pkt Variable");

  it("have their gaps counted across the wrap of the sequence count", async () => {
    const { socket, link, messages } = await routed();
    socket.write(Buffer.concat([16382, 16383, 0, 16382, 2, 2].map((count) => spacePacket(16, count, [1, 2, 3]))));
    await expect.poll(() => link.counters).toMatchObject({ blocksIn: 6, sequenceGaps: 3, missingPackets: 3 });
    expect(messages()).toContain("L: APID 16: sequence count 16382 follows 0 (repeated or restarted)");
  });

  it("of an unknown APID are reported and still arrive, while idle packets do not", async () => {
    const { socket, link, collect, messages } = await routed();
    const samples = collect("UnroutedPacket");
    socket.write(Buffer.concat([spacePacket(2047, 0, [0]), spacePacket(99, 0, [7, 8])]));
    await expect.poll(() => samples.map(valuesOf)).toMatchObject([{ Apid: 99, Data: [7, 8] }]);
    expect(link.counters.unknownApids).toBe(1);
    expect(messages()).toContain("L: APID 99 has no route; its packets arrive as UnroutedPacket");
  });

  it("of the wrong length are counted, and a short one shows no value that it lacks", async () => {
    const { socket, link, collect } = await routed();
    const samples = collect("Pkt");
    socket.write(
      Buffer.concat([spacePacket(16, 0, [1, 2, 3, 4]), spacePacket(16, 1, [5, 6]), spacePacket(21, 0, [7])]),
    );
    await expect
      .poll(() => samples.map(valuesOf))
      .toEqual([
        { x: 1, y: 0x203 },
        { x: 5, y: undefined },
        { x: 7, y: undefined },
      ]);
    expect(link.counters.wrongLengths).toBe(2);
  });
});

it.each([
  ["Client", "Port=1", "[L] needs IP-Address"],
  ["Server", "Port=70000", "Port must be a whole number from 0 to 65535"],
  ["Server", "Port=0\nSource=Piar", 'there is no block "Piar"'],
  ["Server", "Port=0\nSource=Pair\nVariableLen=Yes", "to start with a 32-bit item Len"],
  ["Server", "Port=0\nListen=0.0.0.0\nDestination=CMDSTRING", "needs Allow"],
  ["Sever", "Port=0", "a link is one of Server, Client, UDP, Serial, File"],
  ["UDP", "Destination=Pair", "[L] needs Port"],
  ["UDP", "RemotePort=9", "[L] needs IP-Address"],
  ["UDP", "Port=0\nSource=Pair", "7 error: to send, [L] needs IP-Address and RemotePort"],
  ["UDP", "Port=0\nListen=0.0.0.0\nDestination=BINCOMMAND", "needs Allow"],
  ["Serial", "Device=none", "[L] needs Baud"],
  ["Serial", "Device=none\nBaud=9600\nParity=Mark", "8 error: Parity must be one of none, even, odd"],
  ["File", "Input=a.blk\nCapture=./A.blk", "7 error: Capture must not be the Input"],
  ["File", "Input=a.blk\nRate=fast", "Rate must be a size"],
  ["File", "Input=a.blk\nFrom=End", "needs Follow=Yes"],
  ["Server", "Port=0\nFraming=Sync", "[L] needs Sync"],
  ["Server", "Port=0\nFraming=Sync\nSync=EB9", "8 error: Sync must be 1 to 16 bytes in hexadecimal"],
  ["Server", "Port=0\nFraming=Sync\nSync=EB90\nLengthAt=1", "LengthAt must be a whole number from 2"],
  ["Server", "Port=0\nFraming=Sync\nSync=EB90\nFrameLength=4\nChecksum=crc16", "has no room for data"],
  ["Server", "Port=0\nFraming=TM", "[L] needs FrameLength"],
  ["Server", "Port=0\nFraming=TM\nFrameLength=99\nVirtualChannels=1,8", "from 0 to 7"],
  ["Server", "Port=0\nFraming=SLIP\nChecksum=MD5", "Checksum must be one of None, CRC16"],
  ["Server", "Port=0\nFraming=Raw\nChecksum=CRC16", "needs a Framing that tells where frames end"],
  ["Server", "Port=0\nReassemble=Yes", "Reassemble needs space packets"],
  ["Server", "Port=0\nOutgoing=Up", "there is no section [Up]"],
  ["Server", "Port=0\nChannels=-1", "Channels takes whole numbers"],
])("leaves out a %s link with %j", async (kind, keys, fault) => {
  const { station, problems } = await project(kind, keys);
  expect(problems()).toEqual([expect.stringContaining(fault)]);
  expect(station.links).toEqual([]);
});

it("takes a link with no section for an error", async () => {
  expect((await stationWith({ "gseos.ini": "[Net]\nDesk=Client" })).problems()).toEqual([
    "2 error: link Desk needs a section [Desk]",
  ]);
});
