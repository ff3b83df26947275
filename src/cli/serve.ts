import { isLoopback } from "../config/addresses.js";
import type { Launch } from "../config/configuration.js";
import { isStrongToken, TOKEN_RULE, type WebSettings } from "../config/web-settings.js";
import { InputError } from "../files/diagnostics.js";
import { VERSION } from "../files/package-files.js";
import { formatMessage } from "../logs/message-log.js";
import { loadProject } from "../project/project.js";
import { startWebServer, type WebServer } from "../server/web-server.js";
import { RunningStation } from "../station/running-station.js";
import { tell, tellDiagnostics, whenAskedToStop } from "./terminal.js";

export interface WebOptions {
  readonly port?: number;
  readonly listen?: string;
  readonly open: boolean;
}

/** Runs a project with its web server until a signal asks it to stop. */
export async function serve(launch: Launch, options: WebOptions): Promise<void> {
  const stopRequest = whenAskedToStop();
  const project = await loadProject(launch);
  tellDiagnostics(project.diagnostics.all);
  const settings = webSettings(project.web, options);
  const station = new RunningStation(project);
  station.messages.on("message", (message) => tell(formatMessage(message)));
  // The port comes first: a station that cannot be operated must not start talking to hardware.
  const server = await startWebServer(station, settings);
  try {
    await station.start();
    process.stdout.write(banner(station, server, settings));
    if (options.open) await openBrowser(server.urls.operator);
    await stopRequest;
  } finally {
    await server.close().finally(() => station.stop());
  }
}

function webSettings(configured: WebSettings, { port, listen }: WebOptions): WebSettings {
  const token = process.env.UMBILICAL_TOKEN || undefined;
  if (token !== undefined && !isStrongToken(token)) throw new InputError(`UMBILICAL_TOKEN needs ${TOKEN_RULE}`);
  return {
    ...configured,
    port: port ?? configured.port,
    listen: listen ?? configured.listen,
    token: token ?? configured.token,
  };
}

function banner({ project, links }: RunningStation, { urls }: WebServer, { listen, tls }: WebSettings): string {
  const reach = isLoopback(listen)
    ? "Only this machine can connect. To let others in, add --listen 0.0.0.0."
    : `Other machines can connect${tls ? "." : ", unencrypted. For TLS, set Certificate and Key in [Web]."}`;
  const local = links.filter((link) => link.settings.transport.listensOnLoopback);
  return [
    `Umbilical ${VERSION} is running ${project.settings.title} from ${project.configuration.root}`,
    `  Operator  ${urls.operator}`,
    `  Viewer    ${urls.viewer}`,
    reach,
    ...local.map(
      ({ name, status }) =>
        `Link ${name} listens on ${status.address}, for this machine only. To open it, set Listen= in [${name}].`,
    ),
    "Press Ctrl+C to stop.\n",
  ].join("\n");
}

async function openBrowser(url: string): Promise<void> {
  try {
    const { default: open } = await import("open");
    (await open(url)).on("error", () => {});
  } catch {
    tell("No browser could be opened; open the operator's address yourself.");
  }
}
