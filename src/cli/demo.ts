import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { startSimulator } from "../../examples/simulator/server.js";
import { Configuration } from "../config/configuration.js";
import { Diagnostics } from "../files/diagnostics.js";
import { copyProject } from "./copy-project.js";
import { serve, type WebOptions } from "./serve.js";

export async function demo(kept: string | undefined, options: WebOptions): Promise<void> {
  const folder = kept === undefined ? mkdtempSync(join(tmpdir(), "umbilical-demo-")) : resolve(kept);
  try {
    if (!existsSync(join(folder, "tern.blk"))) copyProject("demo", folder);
    const simulator = await startSimulator(0);
    new Configuration({ ini: folder }, new Diagnostics()).write("Tern", "Port", [String(simulator.port)]);
    await serve({ ini: folder }, options);
  } finally {
    if (kept === undefined) rmSync(folder, { recursive: true, force: true });
  }
  process.exit(0);
}
