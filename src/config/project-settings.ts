import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Place } from "../files/diagnostics.js";
import { canonicalPath } from "../files/paths.js";
import type { Configuration } from "./configuration.js";
import type { Setting } from "./section.js";

/** A file that the ini names, found on disk as far as it exists. */
export interface NamedFile {
  readonly path: string;
  readonly place: Place;
}

export interface SystemSettings {
  /** Whether users may change screens, desktops and other files. */
  readonly configurable: boolean;
  readonly networkEnabled: boolean;
  readonly biosEnabled: boolean | undefined;
  readonly blockListing: boolean;
  readonly statusBar: boolean;
  readonly toolBar: "Top" | "Left" | "Right";
  readonly confirmTermination: boolean;
  readonly desktopAutosave: boolean;
}

export interface ProjectSettings {
  readonly name: string;
  readonly title: string;
  readonly version: string;
  readonly splashImage: string | undefined;
  readonly blockFiles: readonly NamedFile[];
  readonly load: readonly NamedFile[];
  readonly bufferBytes: number;
  readonly system: SystemSettings;
}

const DEFAULT_BUFFER = 256 * 2 ** 20;

export function readProjectSettings(configuration: Configuration): ProjectSettings {
  const project = configuration.section("Project");
  const name = project.text("Name") ?? basename(configuration.root);
  const splashImage = configuration.resolve(project.text("SplashBitmap") ?? `${name}.bmp`);
  return {
    name,
    title: project.text("Title") ?? name,
    version: project.text("Version") ?? "",
    splashImage: existsSync(splashImage) ? splashImage : undefined,
    blockFiles: blockFilesOf(configuration, { text: `${name}.blk`, place: project.placeOf("Name") }),
    load: eachOnce(configuration, configuration.section("Config").words("Load")),
    bufferBytes: configuration.section("Buffer").size("FixedBuffer") ?? DEFAULT_BUFFER,
    system: readSystemSettings(configuration),
  };
}

function blockFilesOf(configuration: Configuration, fallback: Setting): NamedFile[] {
  const named = configuration.section("Config").words("BlkFiles");
  // The system blocks are built in, and a project need not define any blocks of its own.
  const isOptional = ({ path }: NamedFile): boolean =>
    named.length === 0 || basename(path).toLowerCase() === "system.blk";
  return eachOnce(configuration, named.length > 0 ? named : [fallback]).filter(
    (file) => existsSync(file.path) || !isOptional(file),
  );
}

function eachOnce(configuration: Configuration, names: readonly Setting[]): NamedFile[] {
  const files = new Map<string, NamedFile>();
  for (const { text, place } of names) {
    const path = configuration.resolve(text);
    if (!files.has(canonicalPath(path))) files.set(canonicalPath(path), { path, place });
  }
  return [...files.values()];
}

function readSystemSettings(configuration: Configuration): SystemSettings {
  const system = configuration.section("System");
  // Accepted and without effect: files are edited in the browser, not by a program on the station.
  system.text("Editor");
  return {
    configurable: system.flag("Configurable") ?? true,
    networkEnabled: system.flag("Net") ?? false,
    biosEnabled: system.flag("Bios"),
    blockListing: system.flag("BlockListing") ?? true,
    statusBar: system.flag("StatusBar") ?? true,
    toolBar: system.choice("ToolBar", ["Top", "Left", "Right"]) ?? "Top",
    confirmTermination: system.flag("ConfirmTermination") ?? false,
    desktopAutosave: system.flag("DesktopAutosave") ?? false,
  };
}
