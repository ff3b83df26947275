import { dirname } from "node:path";
import { readConfigOptions } from "../config/choose-config.js";
import { Configuration, type Launch } from "../config/configuration.js";
import { type ProjectSettings, readProjectSettings } from "../config/project-settings.js";
import { readWebSettings, type WebSettings } from "../config/web-settings.js";
import { Diagnostics } from "../files/diagnostics.js";
import { type LinkSettings, readLinks } from "../links/link-settings.js";
import { Definitions } from "./definitions.js";
import { readFiles } from "./file-types.js";

/** A project as its files describe it, read and checked but not running. */
export interface Project {
  readonly configuration: Configuration;
  readonly settings: ProjectSettings;
  readonly web: WebSettings;
  readonly definitions: Definitions;
  readonly links: readonly LinkSettings[];
  readonly diagnostics: Diagnostics;
}

/** Throws only when the ini file cannot be read. Every other fault is a diagnostic, and the rest loads. */
export async function loadProject(launch: Launch): Promise<Project> {
  const diagnostics = new Diagnostics();
  const configuration = new Configuration(launch, diagnostics);
  readConfigOptions(configuration, dirname(configuration.file));
  const settings = readProjectSettings(configuration);
  const definitions = new Definitions(diagnostics, false);
  await readFiles(definitions, settings.load, settings.blockFiles);
  const project = {
    configuration,
    settings,
    web: readWebSettings(configuration),
    definitions,
    links: readLinks(configuration, definitions.catalog),
    diagnostics,
  };
  configuration.reportUnknown();
  return project;
}
