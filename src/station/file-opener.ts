import { basename, extname } from "node:path";
import { z } from "zod";
import type { Sender } from "../commands/commander.js";
import {
  type Diagnostic,
  Diagnostics,
  displayPath,
  formatDiagnostic,
  InputError,
  type Place,
  startOf,
} from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import { crossCheck } from "../project/cross-check.js";
import { type FileType, fileTypeOf, unknownType } from "../project/file-types.js";
import type { Fault } from "../scripting/inventory.js";
import { CALLER } from "../scripting/script-commands.js";
import { service } from "../scripting/service.js";
import { layoutServices } from "./python/layout-service.js";
import { adviceFor } from "./python/missing-modules.js";
import type { RunningStation } from "./running-station.js";

export const OPEN_MODES = ["new", "open", "append", "saveAs"] as const;
export type OpenMode = (typeof OPEN_MODES)[number];

/** A kind of file that a script has added to the File menu. */
export interface ScriptFileType {
  readonly label: string;
  readonly extensions: readonly string[];
  readonly modes: readonly OpenMode[];
  /** The lowest is listed first. A kind that has one goes ahead of a built-in kind with the same extension. */
  readonly priority: number | null;
}

export interface Opening {
  /** False when the file has an error. What was in force before then stays. */
  readonly loaded: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** Opens files in a running station: at its start, from the File menu, and for scripts. */
export class FileOpener {
  private readonly registered = new Map<string, ScriptFileType>();

  constructor(private readonly station: RunningStation) {
    const { host } = station.scripts;
    host.on("ended", () => this.registered.clear());
    host.provide({
      ...layoutServices(station.project.definitions.catalog),
      registerFileType: service(
        {
          label: z.string(),
          extensions: z.array(z.string()),
          modes: z.array(z.enum(OPEN_MODES)),
          priority: z.number().nullable(),
        },
        (type) =>
          void (type.modes.length > 0 ? this.registered.set(type.label, type) : this.registered.delete(type.label)),
      ),
      openFile: service(
        { file: z.string(), mode: z.enum(OPEN_MODES), caller: CALLER },
        async ({ file, mode, caller }) => {
          const registered = this.scriptTypeOf(file, mode);
          const action = fileTypeOf(file)?.action;
          if (registered) return { label: registered.label };
          if (action === "script") {
            fileTypeOf(file)?.read(file, station.project.definitions, new Diagnostics());
            return "script";
          }
          if (caller.recovering && action === "batch") return null;
          const { loaded, diagnostics } = await this.open(file, mode, { name: caller.name, replayed: caller.replayed });
          const fault = diagnostics.find(({ severity }) => severity === "error");
          if (!loaded && fault) throw new InputError(formatDiagnostic(fault));
          return null;
        },
      ),
    });
  }

  async open(file: string, mode: OpenMode, sender: Sender): Promise<Opening> {
    const type = fileTypeOf(file);
    const diagnostics = new Diagnostics();
    const { definitions } = this.station.project;
    if (type && !this.scriptTypeOf(file, mode)) {
      const putIntoForce = diagnostics.attempt(startOf(file), () => type.read(file, definitions, diagnostics));
      if (diagnostics.errorCount > 0) return { loaded: false, diagnostics: diagnostics.all };
      putIntoForce?.();
      const found = new Diagnostics();
      crossCheck(definitions, found, this.station.scripts.host.isRunning);
      for (const diagnostic of found.all) if (diagnostic.file === file) diagnostics.add(diagnostic);
      definitions.diagnostics.forget(file);
      for (const diagnostic of diagnostics.all) definitions.diagnostics.add(diagnostic);
      if (!type.action) this.station.definitionsChanged();
    }
    const fault = await this.activate(file, mode, sender, false);
    if (fault) diagnostics.error({ file: fault.file ?? file, line: fault.line ?? 1, column: 1 }, fault.summary);
    else this.station.messages.post("info", "System", `${sender.name} opened ${displayPath(file, definitions.root)}`);
    return { loaded: !fault, diagnostics: diagnostics.all };
  }

  /** The desktop comes first, then the windows that go on it. A fault has been reported when the project was read. */
  openProjectWindows(): void {
    const files = this.station.project.settings.load.map(({ path }) => path);
    const ofKind = (...actions: FileType["action"][]): string[] =>
      files.filter((file) => actions.includes(fileTypeOf(file)?.action));
    const desktops = ofKind("desktop");
    for (const file of [...desktops, ...ofKind("screen", "log")])
      this.activate(file, desktops.indexOf(file) > 0 ? "append" : "open", { name: "Load" }, false).catch(() => {});
  }

  /** Does what the scripts and batches in `Load` are for, in their order. After a restart of Python, only the part that was Python's. */
  async activateProject(recovering: boolean): Promise<void> {
    const { project, scripts, messages } = this.station;
    const named = project.settings.load.map(({ path }) => path);
    const files = new Set([...named, ...scripts.loaded]);
    const report = (error: unknown): void => {
      // That Python is missing or has crashed has been said once, which is enough.
      if (!causeOf(error).includes("Python")) messages.post("error", "System", causeOf(error));
    };
    const noteStartUp = (subject: string, fault: Fault): void => {
      const statement = project.python.startUp.find(({ place }) =>
        subject.startsWith(`${basename(place.file)}:${place.line} `),
      );
      if (statement) this.noteFault(fault, statement.place);
    };
    scripts.on("fault", noteStartUp);
    await scripts.runStartUp(recovering).catch(report);
    scripts.off("fault", noteStartUp);
    for (const file of files) {
      const type = fileTypeOf(file);
      const isPythons = type?.action === "script" || !!this.scriptTypeOf(file, "open");
      const isWanted = isPythons || (type?.action === "batch" && !recovering);
      if (!isWanted || this.station.isStopping) continue;
      const fault = await this.activate(file, "open", { name: "Load" }, recovering).catch(report);
      if (fault) this.noteFault(fault, startOf(file));
    }
  }

  /** A script that did not load is among the project's problems, until it is opened again. */
  private noteFault({ file, line, summary }: Fault, origin: Place): void {
    const { diagnostics, root } = this.station.project.definitions;
    const isElsewhere = file !== null && file !== origin.file;
    const missing = /^ModuleNotFoundError: No module named '(\w+)/.exec(summary)?.[1];
    const cause = `${summary}${isElsewhere ? ` (at ${displayPath(file, root)}:${line})` : ""}`;
    const place = file === origin.file ? { file, line: line ?? 1, column: 1 } : origin;
    diagnostics.error(
      place,
      `${cause}; ${missing ? adviceFor(missing) : "this did not load; the console has the traceback"}`,
    );
  }

  private async activate(file: string, mode: OpenMode, sender: Sender, recovering: boolean): Promise<Fault | null> {
    const { scripts, commanding, plugIns } = this.station;
    const registered = this.scriptTypeOf(file, mode);
    if (registered) {
      const request = { label: registered.label, file, mode, recovering };
      return (await scripts.host.call<{ fault: Fault | null }>("fileChosen", request)).fault;
    }
    const type: FileType | undefined = fileTypeOf(file);
    if (!type) throw unknownType(file);
    if (type.action === "script") return scripts.load(file, recovering);
    if (type.action === "plugIn") await plugIns.load(file);
    if (type.action === "screen" || type.action === "log") this.station.workspace.openWindow(type.action, file);
    if (type.action === "desktop") this.station.workspace.openDesktop(file, mode === "append");
    if (type.action === "batch") commanding.batches.start(file, sender);
    return null;
  }

  get scriptTypes(): ScriptFileType[] {
    const rank = ({ priority }: ScriptFileType): number => priority ?? Number.MAX_VALUE;
    return [...this.registered.values()].sort((a, b) => rank(a) - rank(b));
  }

  private scriptTypeOf(file: string, mode: OpenMode): ScriptFileType | undefined {
    const extension = extname(file).toLowerCase();
    const builtIn = fileTypeOf(file);
    return this.scriptTypes.find(
      ({ extensions, modes, priority }) =>
        modes.includes(mode) &&
        (extensions.includes(extension)
          ? !builtIn || builtIn.yieldsToScripts || priority !== null
          : !builtIn && extensions.includes(".*")),
    );
  }
}
