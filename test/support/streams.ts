import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import fc from "fast-check";
import { onTestFinished } from "vitest";
import { bytesOf } from "../../src/blocks/bytes.js";
import type { Framing } from "../../src/links/framers/framer.js";

export function spacePacket(apid: number, count: number, data: ArrayLike<number>, flags = 3): Buffer {
  const header = Buffer.alloc(6);
  header.writeUInt16BE(apid);
  header.writeUInt16BE((flags << 14) | count, 2);
  header.writeUInt16BE(data.length - 1, 4);
  return Buffer.concat([header, Uint8Array.from(data)]);
}

/** Chunk sizes to cut a stream with, used round and round. */
export const cuts = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1, maxLength: 12 });

export function* chunksOf(stream: Uint8Array, sizes: readonly number[]) {
  for (let at = 0, turn = 0; at < stream.length; turn++) {
    const size = sizes[turn % sizes.length];
    yield stream.subarray(at, at + size);
    at += size;
  }
}

export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");

/** Runs a whole stream through a framer; gives the frames in hexadecimal. */
export function deframe(framing: Framing, stream: Uint8Array, sizes: readonly number[] = [stream.length]) {
  const result = { frames: [] as string[], dropped: 0 };
  const framer = framing.open({
    frame: (view, offset, length) => result.frames.push(hex(bytesOf({ view, offset, length }))),
    drop: (length) => {
      result.dropped += length;
    },
  });
  for (const chunk of chunksOf(stream, sizes)) framer.push(chunk);
  framer.end();
  return result;
}

/** A repeatable stream of numbers from 0 up to, but not including, 1. */
export function seededRandom(seed: number): () => number {
  const values = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed, numRuns: 8191 });
  let next = 0;
  return () => values[next++ % values.length] / 2 ** 30;
}

function collect(socket: Socket) {
  const chunks: Buffer[] = [];
  socket.on("data", (chunk) => chunks.push(chunk)).on("error", () => {});
  onTestFinished(() => void socket.destroy());
  return Object.assign(socket.setNoDelay(true), { received: () => Buffer.concat(chunks) });
}

/** A client of a link, given the link's address. */
export async function dial(address: string) {
  const socket = collect(connect(Number(address.split(":").at(-1)), "127.0.0.1"));
  await once(socket, "connect");
  return socket;
}

/** A server on a free loopback port, standing in for an instrument. */
export async function listen(port = 0) {
  const sockets: Socket[] = [];
  const chunks: Buffer[] = [];
  const server = createServer((socket) => {
    sockets.push(
      socket
        .setNoDelay(true)
        .on("data", (chunk) => chunks.push(chunk))
        .on("error", () => {}),
    );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const close = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  onTestFinished(close);
  return {
    port: (server.address() as AddressInfo).port,
    server,
    sockets,
    close,
    received: () => Buffer.concat(chunks),
  };
}
