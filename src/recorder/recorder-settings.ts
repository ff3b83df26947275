import type { Configuration } from "../config/configuration.js";
import { InputError, type Place, quoted } from "../files/diagnostics.js";
import { type Expression, parseExpression } from "../formulas/parser.js";
import { FormulaSyntaxError } from "../formulas/tokens.js";

export interface TimeBase {
  readonly name: string;
  readonly time: Expression;
  /** Of `Time`. */
  readonly format?: Expression;
}

/** Names of blocks; `null` is the usual choice, which follows the blocks that there are. */
export type BlockList = readonly string[] | null;

export interface ChangeableSettings {
  dataPath: string;
  prefix: string;
  /** In bytes. */
  fileSize: number;
  compress: boolean;
  record: BlockList;
  playback: BlockList;
}

const NO_BLOCK = "None";

/** `[Recorder]`. What an operator or a script changes is written back. */
export class RecorderSettings {
  readonly current: ChangeableSettings;
  readonly autoStart: boolean;
  /** How many blocks each tick of GSEOS's fast playback plays. */
  readonly blocksPerTick: number;
  readonly timeBases: readonly TimeBase[];

  constructor(
    private readonly configuration: Configuration,
    knownName: (block: string, place: Place) => string,
  ) {
    const section = configuration.section("Recorder");
    const listOf = (key: string): BlockList => {
      const names = section.list(key);
      if (names.length === 0 || names.some(({ text }) => text === "*")) return null;
      return names.filter(({ text }) => text !== NO_BLOCK).map(({ text, place }) => knownName(text, place));
    };
    // Accepted and without effect: playback waits for its consumers by itself.
    section.text("IdleCheckPeriod");
    this.current = {
      dataPath: section.text("DataPath") ?? "Data",
      prefix: section.parse("Prefix", "part of a file's name", (text) => (isPrefix(text) ? text : undefined)) ?? "",
      fileSize: section.size("FileSize") ?? 100 * 2 ** 20,
      compress: section.flag("Compress") ?? true,
      record: listOf("Record"),
      playback: listOf("Playback"),
    };
    this.autoStart = section.flag("AutoStart") ?? false;
    this.blocksPerTick = section.integer("FastPlaybackBlockCnt", 1, 1_000_000) ?? 1;
    this.timeBases = section
      .list("Timebase")
      .flatMap(({ text, place }) => readTimeBase(configuration, text, place) ?? []);
  }

  get folder(): string {
    return this.configuration.resolve(this.current.dataPath);
  }

  change(changes: Partial<ChangeableSettings>): void {
    const { dataPath, prefix, fileSize, compress, record, playback } = changes;
    if (prefix !== undefined && !isPrefix(prefix))
      throw new InputError(`${quoted(prefix)} cannot be part of a file's name`);
    const write = (key: string, values: readonly string[]): void => this.configuration.write("Recorder", key, values);
    const entriesOf = (list: BlockList): readonly string[] => (list?.length === 0 ? [NO_BLOCK] : (list ?? []));
    if (dataPath !== undefined) write("DataPath", [dataPath]);
    if (prefix !== undefined) write("Prefix", [prefix]);
    if (fileSize !== undefined) write("FileSize", [String(Math.ceil(fileSize / 1024))]);
    if (compress !== undefined) write("Compress", [compress ? "Yes" : "No"]);
    if (record !== undefined) write("Record", entriesOf(record));
    if (playback !== undefined) write("Playback", entriesOf(playback));
    Object.assign(this.current, Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)));
  }
}

function isPrefix(text: string): boolean {
  return text.length <= 100 && !/[\\/:*?"<>|\p{Cc}]/u.test(text);
}

function readTimeBase(configuration: Configuration, name: string, place: Place): TimeBase | undefined {
  const section = configuration.section(name);
  const [label, time, format] = [section.text("Name"), section.verbatim("Time"), section.verbatim("Format")];
  try {
    if (time)
      return { name: label ?? name, time: parseExpression(time), format: format ? parseExpression(format) : undefined };
    configuration.diagnostics.error(place, `time base ${name} needs a section [${name}] with Time`);
  } catch (error) {
    if (!(error instanceof FormulaSyntaxError)) throw error;
    configuration.diagnostics.error(section.place, `in time base ${name}: ${error.message}`);
  }
  return undefined;
}
