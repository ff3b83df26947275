import { EventEmitter } from "node:events";
import { basename } from "node:path";
import { z } from "zod";
import { displayPath, InputError } from "../../files/diagnostics.js";
import { hostDefinitions } from "../../scripting/host-definitions.js";
import type { Fault } from "../../scripting/inventory.js";
import { pythonEvaluator } from "../../scripting/python-formulas.js";
import { ScriptCommands } from "../../scripting/script-commands.js";
import { provideHistograms } from "../../scripting/script-histograms.js";
import { ScriptHost } from "../../scripting/script-host.js";
import { service } from "../../scripting/service.js";
import type { RunningStation } from "../running-station.js";

type Result = { fault: Fault | null };

const FAULT = {
  subject: z.string(),
  fatal: z.boolean(),
  summary: z.string(),
  traceback: z.string(),
  file: z.string().nullable(),
  line: z.number().nullable(),
};

/** A station's Python: the host, and what has been loaded into it. */
export class Scripts extends EventEmitter<{ fault: [subject: string, fault: Fault] }> {
  readonly host: ScriptHost;
  /** In the order that they were first loaded. */
  readonly loaded = new Set<string>();

  constructor(private readonly station: RunningStation) {
    super();
    const { project, manager, catalog, messages: reporter, console, dialogs, commanding } = station;
    const { configuration, definitions } = project;
    const { dictionary } = definitions;
    this.host = new ScriptHost({
      settings: project.python,
      root: configuration.root,
      manager,
      catalog,
      reporter,
      console,
      definitions: () => hostDefinitions(definitions, manager),
    });
    const resolve = (path: string): string => configuration.resolve(path);
    commanding.commander.interpreter = new ScriptCommands(this.host, {
      ...commanding,
      dictionary,
      catalog,
      dialogs,
      reporter,
      resolve,
    });
    definitions.formulas.python = pythonEvaluator(this.host);
    provideHistograms(this.host, manager, catalog);
    this.host.provide({
      fault: service(FAULT, ({ subject, fatal, ...fault }) => {
        const place = fault.file ? `${displayPath(fault.file, configuration.root)}:${fault.line}: ` : "";
        reporter.post(fatal ? "error" : "warning", "Python", `${subject}: ${place}${fault.summary}`);
        if (fatal) this.emit("fault", subject, fault);
      }),
    });
  }

  async runStartUp(recovering: boolean): Promise<void> {
    for (const { text, place } of this.station.project.python.startUp)
      await this.host.call("startUp", { statement: text, place: `${basename(place.file)}:${place.line}`, recovering });
  }

  /** Gives the exception that the script raised, which the operator has been told of. */
  async load(file: string, recovering = false): Promise<Fault | null> {
    this.loaded.add(file);
    return (await this.host.call<Result>("load", { file, name: basename(file), recovering })).fault;
  }

  /** Runs what an operator has entered in the console. */
  async enter(text: string, sender: string): Promise<Fault | null> {
    const lines = text.split("\n").map((line, index) => `${index === 0 ? ">>>" : "..."} ${line}\n`);
    if (this.host.status.tasks.some(({ label }) => label === "Console") && (await this.isConsoleBusy()))
      throw new InputError("the console is still busy; wait, or interrupt it");
    this.station.console.write({ kind: "input", text: lines.join("") });
    const request = { text, sender, deadline: Date.now() + 5000 };
    return (await this.host.call<Result>("console", request)).fault;
  }

  private async isConsoleBusy(): Promise<boolean> {
    return (await this.host.refresh()).tasks.some(({ label }) => label === "Console");
  }
}
