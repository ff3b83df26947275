import { existsSync } from "node:fs";
import { basename, extname } from "node:path";
import { writeAtomically } from "../files/atomic-write.js";
import { ConflictError, Diagnostics, InputError, quoted, startOf, UnknownNameError } from "../files/diagnostics.js";
import { canonicalPath, projectPath } from "../files/paths.js";
import { readSource } from "../files/source-text.js";
import { causeOf } from "../files/system-errors.js";
import { type Desktop, type DesktopChange, type DesktopWindow, FIRST_DESKTOP } from "../screens/desktop.js";
import { appended, applyChange, windowId } from "../screens/desktop-changes.js";
import { desktopText, isGseosDesktop, parseDesktopFile } from "../screens/desktop-file.js";
import type { WindowKind } from "../screens/vocabulary.js";
import type { RunningStation } from "./running-station.js";
import { ScreenLibrary } from "./screen-library.js";

const SAVE_AFTER = 500;
const MOST_RECENT = 8;
/** A window's frame and caption, around a screen. */
const FRAME = [2, 30] as const;

/** The desktop that all operators share, and that scripts can arrange with no browser attached. */
export class Workspace {
  desktop: Desktop = FIRST_DESKTOP;
  /** Each browser picks its page by itself, except when this rises: then all go to the active one. */
  summons = 0;
  /** The file that the desktop came from or was last saved as. */
  file: string | undefined;
  recentFiles: readonly string[] = [];
  readonly screens = new ScreenLibrary();
  private saving: NodeJS.Timeout | undefined;
  private savesItself = false;

  constructor(private readonly station: RunningStation) {
    station.console.windowState = () => {
      const console = this.desktop.windows.find(({ kind }) => kind === "console");
      return !console ? 1 : console.state === "minimized" ? 2 : 0;
    };
  }

  /** Brings back the last desktop, GSEOS's own if there is none of ours, and from now on keeps it. */
  resume(): void {
    const { configuration, diagnostics, settings } = this.station.project;
    const { instance } = configuration;
    const gseos = [`AutoDesk${instance}.dt`, `AutoDesk0${instance}.dt`, `autodsk${instance}.dt`].map((name) =>
      configuration.resolve(name),
    );
    const last = [this.lastDesktop, ...gseos].find((file) => existsSync(file));
    const isNamed = settings.load.some(({ path }) => extname(path).toLowerCase() === ".dt");
    const read =
      last && !isNamed && diagnostics.attempt(startOf(last), () => parseDesktopFile(readSource(last), diagnostics));
    if (read) this.desktop = this.located(read);
    // One that cannot be read may be a later release's, and must not be lost.
    this.savesItself = !(read === undefined && last === this.lastDesktop);
  }

  change(change: DesktopChange): void {
    try {
      this.set(applyChange(this.desktop, change));
    } catch (error) {
      throw error instanceof RangeError ? new InputError(error.message) : error;
    }
  }

  showPage(page: string): void {
    this.change({ action: "activatePage", page });
    this.summons++;
  }

  openWindow(kind: WindowKind, file?: string, page?: string): void {
    const loaded = kind === "screen" && file ? this.screens.get(file) : undefined;
    const [width, height] = (loaded && "screen" in loaded && loaded.screen.size) || [];
    const size =
      width && height
        ? ([Math.max(160, width + FRAME[0]), Math.max(60, height + FRAME[1])] as [number, number])
        : undefined;
    this.change({ action: "open", kind, file: file && this.shortPath(file), page, size });
  }

  openDesktop(file: string, appends: boolean): void {
    const read = this.located(parseDesktopFile(readSource(file), new Diagnostics()));
    this.file = file;
    this.summons++;
    this.set(appends ? appended(this.desktop, read) : read);
  }

  saveAs(file: string): void {
    if (extname(file).toLowerCase() !== ".dt") throw new InputError("a desktop's name must end in .dt");
    if (existsSync(file) && isGseosDesktop(readSource(file)))
      throw new ConflictError(`${basename(file)} is GSEOS's own file; save under another name`);
    writeAtomically(file, desktopText(this.desktop));
    this.file = file;
  }

  /** By its caption, or by its file with or without the folder and the extension. */
  windowCalled(caption: string): DesktopWindow {
    const { configuration } = this.station.project;
    const namesOf = ({ kind, file }: DesktopWindow): string[] =>
      file
        ? [
            file,
            basename(file),
            basename(file, extname(file)),
            kind === "screen" ? this.screens.captionOf(configuration.resolve(file)) : file,
          ]
        : [kind];
    const wanted = caption.replaceAll("\\", "/").toLowerCase();
    const matching = this.desktop.windows.filter((window) =>
      namesOf(window).some((name) => name.toLowerCase() === wanted),
    );
    const window = matching.find(({ page }) => page === this.desktop.active) ?? matching[0];
    if (!window) throw new UnknownNameError(`there is no window ${quoted(caption)}`);
    return window;
  }

  act(window: DesktopWindow, action: "close" | "minimize" | "maximize" | "restore" | "print"): void {
    if (action === "print") this.station.cues.give({ kind: "print", window: windowId(window) });
    else this.change({ action, id: windowId(window) });
  }

  noteRecent(file: string): void {
    const short = this.shortPath(file);
    this.recentFiles = [short, ...this.recentFiles.filter((other) => other !== short)].slice(0, MOST_RECENT);
  }

  close(): void {
    if (this.saving) this.save();
    const { configurable, desktopAutosave } = this.station.project.settings.system;
    if (this.file && this.savesItself && desktopAutosave && configurable)
      this.guarded(() => this.saveAs(this.file ?? ""));
  }

  private get lastDesktop(): string {
    return this.station.ownFile("last-desktop", ".dt");
  }

  private shortPath(file: string): string {
    return projectPath(canonicalPath(this.station.project.configuration.root), canonicalPath(file));
  }

  /** With each file as it is spelled on disk, so that one screen is never two windows. */
  private located(desktop: Desktop): Desktop {
    const { configuration } = this.station.project;
    const windows = desktop.windows.map((window) => ({
      ...window,
      file: window.file && this.shortPath(configuration.resolve(window.file)),
    }));
    return { ...desktop, windows: [...new Map(windows.map((window) => [windowId(window), window])).values()] };
  }

  private set(desktop: Desktop): void {
    this.desktop = desktop;
    if (this.savesItself) this.saving ??= setTimeout(() => this.save(), SAVE_AFTER).unref();
  }

  private save(): void {
    clearTimeout(this.saving);
    this.saving = undefined;
    this.guarded(() => writeAtomically(this.lastDesktop, desktopText(this.desktop)));
  }

  private guarded(write: () => void): void {
    try {
      write();
    } catch (error) {
      this.station.messages.postSparingly("desktop", "warning", "System", () => causeOf(error));
    }
  }
}
