import { dirname } from "node:path";
import { type CommandSettings, readCommandSettings } from "../commands/command-settings.js";
import { readConfigOptions } from "../config/choose-config.js";
import { Configuration, type Launch } from "../config/configuration.js";
import { type ProjectSettings, readProjectSettings } from "../config/project-settings.js";
import { readWebSettings, type WebSettings } from "../config/web-settings.js";
import { Diagnostics, quoted } from "../files/diagnostics.js";
import { AddedFramings } from "../links/added-framings.js";
import { type LinkSettings, readLinks } from "../links/link-settings.js";
import { type ConsoleSettings, readConsoleSettings } from "../logs/console-log.js";
import { type NatsSettings, readNatsSettings } from "../nats/nats-settings.js";
import { RecorderSettings } from "../recorder/recorder-settings.js";
import { type PrinterSettings, readPrinterSettings } from "../screens/printer-settings.js";
import { type PythonSettings, readPythonSettings } from "../scripting/python-settings.js";
import { Definitions } from "./definitions.js";
import { type FileType, fileTypeOf, readFiles } from "./file-types.js";
import { readBindings } from "./item-meanings.js";

/** A project as its files describe it, read and checked but not running. */
export interface Project {
  readonly configuration: Configuration;
  readonly settings: ProjectSettings;
  readonly web: WebSettings;
  readonly python: PythonSettings;
  readonly commanding: CommandSettings;
  readonly console: ConsoleSettings;
  readonly printer: PrinterSettings;
  readonly recorder: RecorderSettings;
  readonly definitions: Definitions;
  readonly framings: AddedFramings;
  readonly links: readonly LinkSettings[];
  readonly nats: NatsSettings | undefined;
  readonly hasScripts: boolean;
  readonly diagnostics: Diagnostics;
}

/** Throws only when the ini file cannot be read. Every other fault is a diagnostic, and the rest loads. */
export async function loadProject(launch: Launch): Promise<Project> {
  const diagnostics = new Diagnostics();
  const configuration = new Configuration(launch, diagnostics);
  readConfigOptions(configuration, dirname(configuration.file));
  const settings = readProjectSettings(configuration);
  const python = readPythonSettings(configuration);
  const loads = (action: FileType["action"]): boolean =>
    settings.load.some(({ path }) => fileTypeOf(path)?.action === action);
  const hasScripts = python.startUp.length > 0 || loads("script");
  const definitions = new Definitions(diagnostics, false, configuration.root);
  definitions.bindings = readBindings(configuration);
  readFiles(definitions, settings.load, { blockFiles: settings.blockFiles, hasScripts });
  const framings = new AddedFramings(loads("plugIn"));
  const links = readLinks(configuration, definitions.catalog, framings);
  const project = {
    configuration,
    settings,
    web: readWebSettings(configuration),
    python,
    commanding: readCommandSettings(configuration),
    console: readConsoleSettings(configuration, settings.name),
    printer: readPrinterSettings(configuration),
    recorder: new RecorderSettings(configuration, (name, place) => {
      const block = definitions.catalog.find(name);
      if (!block) diagnostics.warning(place, `there is no block ${quoted(name)}`);
      return block?.name ?? name;
    }),
    definitions,
    framings,
    links,
    nats: readNatsSettings(configuration, definitions.catalog, links),
    hasScripts,
    diagnostics,
  };
  configuration.reportUnknown();
  return project;
}
