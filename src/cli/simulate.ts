import { startSimulator } from "../../examples/simulator/server.js";
import { InputError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import { whenAskedToStop } from "./terminal.js";

export async function simulate({ port }: { port: number }): Promise<void> {
  const simulator = await startSimulator(port).catch((error: unknown) => {
    throw new InputError(`cannot listen on port ${port}: ${causeOf(error)}`);
  });
  process.stdout.write(`The simulated instrument listens on 127.0.0.1:${simulator.port}. Press Ctrl+C to stop.\n`);
  await whenAskedToStop();
  simulator.stop();
}
