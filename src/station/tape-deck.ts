import { existsSync } from "node:fs";
import { basename } from "node:path";
import { RECORDER } from "../blocks/data-sources.js";
import { Diagnostics, displayPath, InputError } from "../files/diagnostics.js";
import { whenReady } from "../formulas/calculation.js";
import { FormulaError } from "../formulas/operands.js";
import { describerOf } from "../project/recorded-definitions.js";
import { Archive, type Listing } from "../recorder/archive.js";
import { faultsOf } from "../recorder/findings.js";
import { Player } from "../recorder/player.js";
import { Recorder } from "../recorder/recorder.js";
import type { ChangeableSettings, RecorderSettings } from "../recorder/recorder-settings.js";
import type { RunningStation } from "./running-station.js";

/** A station's recorder and player, and the recordings that they work on. */
export class TapeDeck {
  readonly settings: RecorderSettings;
  readonly recorder: Recorder;
  readonly player: Player;
  readonly archive: Archive;
  /** The file or folder in the player, and what an operator should know before trusting it. */
  loaded: { readonly path: string; readonly warnings: readonly string[]; readonly number: number } | undefined;

  private readonly baseTexts = new Map<string, { text: string; value?: bigint; isBusy: boolean }>();

  constructor(private readonly station: RunningStation) {
    const { project, manager, catalog, messages: reporter, alarming, traces } = station;
    const { definitions } = project;
    this.settings = project.recorder;
    const shared = { settings: this.settings, manager, catalog, reporter };
    this.recorder = new Recorder({
      ...shared,
      projectName: project.settings.name,
      formulas: definitions.formulas,
      alarms: alarming.list,
      describe: describerOf(definitions),
    });
    this.player = new Player({ ...shared, isRecording: () => this.recorder.isRecording });
    this.archive = new Archive(station.logFile("indices"));
    let wasPlaying = false;
    manager.sources.onChange((active) => {
      // A played-back value must never stay on a screen that says live, nor the other way round.
      if (wasPlaying !== (active === RECORDER)) for (const block of catalog.blocks) block.latest = undefined;
      wasPlaying = active === RECORDER;
    });
    this.player.on("jumped", () => {
      if (!wasPlaying) return;
      traces.clear();
      for (const monitor of alarming.monitors.monitors) monitor.startAfresh();
    });
  }

  /** The recordings in the data path. */
  recorded(): Promise<Listing> {
    const { folder } = this.settings;
    return existsSync(folder) ? this.archive.list(folder) : Promise.resolve({ recordings: [], faults: [] });
  }

  /** Puts a file or a folder into the player; the data path, if none is named. */
  async load(path: string = this.settings.folder): Promise<void> {
    const { catalog, messages, commanding } = this.station;
    const { recordings, faults } = await this.archive.list(path);
    if (recordings.length === 0) throw new InputError(faults[0] ?? `there is no recording in ${displayPath(path)}`);
    const unknown = new Map(
      recordings.flatMap(({ layouts }) =>
        layouts.filter(({ name }) => !catalog.find(name)).map((one) => [one.name, one]),
      ),
    );
    for (const layout of unknown.values()) catalog.define([layout], new Diagnostics());
    if (unknown.size > 0) this.station.definitionsChanged();
    const warnings = [...faults];
    const names = new Set<string>();
    for (const recording of recordings) {
      const own = Object.values(recording.index.blocks).flatMap(({ name }) => name ?? []);
      const [changed, lacking] = [recording.differences(catalog), own.filter((name) => !catalog.find(name))];
      const found = [
        ...faultsOf(recording.index).slice(0, 3),
        ...(changed.length > 0 ? [`${changed.join(", ")} had another layout than now, so items may read wrongly`] : []),
        ...(lacking.length > 0 ? [`${lacking.join(", ")} cannot be played, for want of a definition`] : []),
      ];
      warnings.push(...found.map((text) => `${basename(recording.path)}: ${text}`));
      for (const name of own) if (this.player.isListed(name)) names.add(name);
    }
    for (const warning of warnings.slice(0, 20)) messages.post("warning", "Recorder", warning);
    commanding.commander.obeyedInPlayback =
      ["BINCOMMAND", "BinCmd", "CMDSTRING", "CmdString"].find((name) => names.has(name)) ?? "";
    this.loaded = { path, warnings, number: (this.loaded?.number ?? 0) + 1 };
    this.player.load(recordings);
  }

  change(changes: Partial<ChangeableSettings>): void {
    const known = (list: ChangeableSettings["record"] | undefined): typeof list =>
      list && [...new Set(list.map((name) => this.station.catalog.find(name)?.name ?? name))];
    this.settings.change({ ...changes, record: known(changes.record), playback: known(changes.playback) });
    if (changes.record !== undefined) this.recorder.listChanged();
    if (changes.playback !== undefined && this.loaded) this.player.listChanged();
  }

  /** A time base's value in its own format. Python may have to make that, so it can lag a moment behind. */
  timeBaseText(name: string, value: bigint): string {
    const format = this.settings.timeBases.find((base) => base.name === name)?.format;
    const shown = this.baseTexts.get(name) ?? { text: String(value), isBusy: false };
    this.baseTexts.set(name, shown);
    if (!format) return String(value);
    if (shown.value !== value && !shown.isBusy) {
      Object.assign(shown, { value, isBusy: true });
      const calculation = this.station.project.definitions.formulas.calculation({
        parameters: ["Time"],
        expression: format,
      });
      void whenReady(calculation.all([[value]]), ([text]) =>
        Object.assign(shown, { text: String(text instanceof FormulaError ? value : text), isBusy: false }),
      );
    }
    return shown.text;
  }

  /** The names on a list, also while it is the usual one. */
  listed(list: "record" | "playback"): string[] {
    const { blocks } = this.station.catalog;
    const derived = new Set(
      this.player.recordings.flatMap(({ index }) =>
        Object.values(index.blocks).flatMap(({ note }) => (note?.derived ? note.name : [])),
      ),
    );
    const isListed = (block: (typeof blocks)[number]): boolean =>
      list === "record"
        ? this.recorder.isListed(block)
        : this.player.isListed(block.name, derived.has(block.name) || !!block.latest?.origin.derived);
    return [...(this.settings.current[list] ?? blocks.filter(isListed).map(({ name }) => name))];
  }
}
