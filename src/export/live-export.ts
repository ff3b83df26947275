import { z } from "zod";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import { StoredDocument } from "../files/stored-document.js";
import { causeOf } from "../files/system-errors.js";
import { whenReady } from "../formulas/calculation.js";
import type { Vocabulary } from "../formulas/derivations.js";
import { AppendFile, appendToFile } from "../logs/append-file.js";
import type { Reporter } from "../logs/message-log.js";
import { ExportLines } from "./live-export-lines.js";
import { LIVE_EXPORT, type LiveExportSettings, NO_EXPORT } from "./live-export-settings.js";

export interface LiveExportParts {
  readonly manager: BlockManager;
  readonly vocabulary: Vocabulary;
  readonly reporter: Reporter;
  readonly settingsFile: string;
  /** Finds the file to write, or throws. */
  resolve(file: string): string;
}

/** Adds items to a text file as their blocks arrive, live or played back. Its settings outlast a restart. */
export class LiveExport {
  settings: LiveExportSettings = NO_EXPORT;
  private readonly stored: StoredDocument<LiveExportSettings>;
  private running:
    | { readonly lines: ExportLines; readonly file: AppendFile; readonly subscription: Subscription }
    | undefined;

  constructor(private readonly parts: LiveExportParts) {
    this.stored = new StoredDocument(parts.settingsFile, "umbilical-export", 1, z.object(LIVE_EXPORT.shape));
  }

  /** At the station's start, and when the definitions have changed. */
  resume(): void {
    try {
      this.settings = this.stored.read() ?? this.settings;
      this.apply(this.settings, false);
    } catch (error) {
      this.close();
      this.settings = { ...this.settings, enabled: false };
      this.parts.reporter.post("error", "Export", `The data export is off: ${causeOf(error)}`);
    }
  }

  change(settings: LiveExportSettings): void {
    this.apply(settings, settings.header);
    this.settings = settings;
    this.stored.write(settings);
  }

  writeHeader(): void {
    this.running?.file.flush();
    appendToFile(this.parts.resolve(this.settings.file), new ExportLines(this.settings, this.parts.vocabulary).header);
  }

  close(): void {
    this.running?.subscription.cancel();
    this.running?.file.flush();
    this.running = undefined;
  }

  private apply(settings: LiveExportSettings, withHeader: boolean): void {
    const { manager, vocabulary, reporter, resolve } = this.parts;
    if (!settings.enabled) {
      this.close();
      return;
    }
    const lines = new ExportLines(settings, vocabulary);
    const path = resolve(settings.file);
    this.running?.file.flush();
    appendToFile(path, withHeader ? lines.header : "");
    this.close();
    const file = new AppendFile(path, (text) => reporter.post("error", "Export", text));
    const subscription = manager.subscribe({
      name: "Data export",
      holdsSources: true,
      wants: (block) => lines.inputs.has(block),
      consume: (samples) => whenReady(lines.textFor(samples), (text) => file.add(text)),
    });
    this.running = { lines, file, subscription };
  }
}
