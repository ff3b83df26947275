import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { findProgram } from "../../scripts/programs.mjs";

/** An instrument on a pseudo-terminal, whose other end appears at `path`. */
export async function plugIn(path: string, { reads = true } = {}) {
  const socat = spawn(findProgram("socat") ?? "", [...(reads ? [] : ["-u"]), "stdio", `pty,raw,echo=0,link=${path}`]);
  const ended = once(socat, "close");
  const chunks: Buffer[] = [];
  socat.stdout.on("data", (chunk) => chunks.push(chunk));
  socat.stdin.on("error", () => {});
  const unplug = async () => {
    socat.kill();
    await ended;
  };
  onTestFinished(unplug);
  await expect.poll(() => existsSync(path)).toBe(true);
  return {
    unplug,
    write: (bytes: Uint8Array) => socat.stdin.write(bytes),
    received: () => Buffer.concat(chunks),
  };
}

/** An instrument that speaks UDP on loopback. */
export async function udpPeer() {
  const socket = createSocket("udp4");
  const received: Buffer[] = [];
  socket.on("message", (datagram) => received.push(datagram));
  await once(socket.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => void socket.close());
  return {
    port: socket.address().port,
    received,
    send: (linkAddress: string, datagram: Uint8Array) =>
      new Promise((sent) => socket.send(datagram, Number(/:(\d+)/.exec(linkAddress)?.[1]), "127.0.0.1", sent)),
  };
}
