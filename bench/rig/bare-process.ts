import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFolder } from "./projects.js";
import { dial } from "./sending.js";

/** Starts the baseline. When the socket is ended it answers with its count of packets, and exits. */
export async function startBareProcess(): Promise<{ socket: Socket; url: string }> {
  const program = fileURLToPath(new URL("bare-socket.js", import.meta.url));
  const child = spawn(process.execPath, [program, join(temporaryFolder({}), "packets")]);
  const [linkPort, webPort] = String(await once(child.stdout, "data")).split(/\s/);
  return { socket: await dial(Number(linkPort)), url: `http://127.0.0.1:${webPort}` };
}
