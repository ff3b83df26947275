import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { writeAtomically } from "../files/atomic-write.js";
import { Diagnostics, startOf } from "../files/diagnostics.js";
import { decodeText, detectEncoding, encodeText } from "../files/encoding.js";
import { findUserPath, resolveUserPath, statsOf } from "../files/paths.js";
import { readUserFile } from "../files/source-text.js";
import { didYouMean } from "../files/suggest.js";
import { withAddedEntry, withEntries } from "./ini-editor.js";
import { type Home, readIni, type Sections, sameName } from "./ini-includes.js";
import { type Instance, mappedSections, mentionsInstance, sectionNameFor } from "./instance.js";
import { Section } from "./section.js";

export interface Launch {
  /** The ini file or its folder. The default is `gseos.ini` in the working directory. */
  readonly ini?: string;
  readonly instance?: Instance;
  readonly workingDirectory?: string;
  /** A station with no project: as if the ini file were empty. */
  readonly withoutFile?: boolean;
}

/** A project's `gseos.ini` as one instance sees it. */
export class Configuration {
  readonly file: string;
  readonly instance: Instance;
  /** The folder that relative paths start from. */
  readonly root: string;
  private sections: Sections;
  private readonly includeFolders: [string, string];
  private readonly opened = new Map<string, Section>();
  private readonly expected = new Set(["Instance", "ChooseConfig"]);

  constructor(
    launch: Launch,
    readonly diagnostics: Diagnostics,
  ) {
    const workingDirectory = launch.workingDirectory ?? process.cwd();
    const named = resolveUserPath(workingDirectory, launch.ini ?? "gseos.ini");
    this.file = statsOf(named)?.isDirectory() ? resolveUserPath(named, "gseos.ini") : named;
    this.instance = launch.instance ?? 1;
    this.includeFolders = [dirname(this.file), workingDirectory];
    this.sections = launch.withoutFile ? new Map() : readIni(this.file, this.includeFolders, diagnostics);
    this.root = this.chooseRoot(dirname(this.file), workingDirectory);
  }

  /** The section that serves under this name in the running instance; an empty one if there is none. */
  section(name: string): Section {
    this.expected.add(name);
    const actual = sectionNameFor(this.sections, this.instance, name);
    const merged = this.sections.get(actual.toLowerCase());
    const section =
      this.opened.get(actual.toLowerCase()) ??
      new Section(
        merged?.name ?? actual,
        merged?.place ?? startOf(this.file),
        !!merged,
        merged?.entries ?? [],
        this.diagnostics,
      );
    this.opened.set(actual.toLowerCase(), section);
    return section;
  }

  /** Finds a file that the project names. */
  resolve(path: string): string {
    return findUserPath([this.root, dirname(this.file)], path);
  }

  /** Writes a setting to the file that it belongs in, keeping all else there as it is. */
  write(sectionName: string, key: string, values: readonly string[]): void {
    this.sections = readIni(this.file, this.includeFolders, new Diagnostics());
    const actual = sectionNameFor(this.sections, this.instance, sectionName);
    const entries = this.sections.get(actual.toLowerCase())?.entries ?? [];
    const homes = entries.filter((entry) => sameName(entry.key, key)).map((entry) => entry.home);
    const first = homes[0] ?? entries[0]?.home ?? { file: this.file, section: actual };
    rewrite(first, key, values);
    for (const home of homes) {
      if (home.file !== first.file || !sameName(home.section, first.section)) rewrite(home, key, []);
    }
    this.sections = readIni(this.file, this.includeFolders, new Diagnostics());
    this.opened.delete(actual.toLowerCase());
  }

  /** Adds one more entry of a key that may be repeated, and leaves the others where they are. */
  add(sectionName: string, key: string, value: string): void {
    const actual = sectionNameFor(this.sections, this.instance, sectionName);
    edit(this.file, (text) => withAddedEntry(text, actual, key, value));
    this.sections = readIni(this.file, this.includeFolders, new Diagnostics());
    this.opened.delete(actual.toLowerCase());
  }

  /** Once every part has read its settings: warns of the sections and keys that none asked for. */
  reportUnknown(): void {
    for (const section of this.opened.values()) section.reportUnknownKeys();
    if (typeof this.instance === "string" && !mentionsInstance(this.sections, this.instance)) {
      this.diagnostics.warning(
        startOf(this.file),
        `no section belongs to instance ${this.instance}; the plain ones are used`,
      );
    }
    const known = mappedSections(this.sections, this.diagnostics);
    for (const name of [...this.expected, ...this.opened.keys()]) known.add(name.toLowerCase());
    const unread = [...this.sections].filter(([name]) => !this.opened.has(name));
    // Other instances' sections are not ours to judge, nor are the link sections that they name.
    for (const [, { entries }] of unread) for (const { key } of entries) known.add(key.toLowerCase());
    for (const [folded, { name, place }] of unread) {
      if (known.has(folded) || name.includes(".")) continue;
      this.diagnostics.warning(place, `section [${name}] is not used${didYouMean(name, this.expected)}`);
    }
  }

  /** Projects started as `/ini Instruments/X/gseos.ini` name their files from the working directory. */
  private chooseRoot(iniFolder: string, workingDirectory: string): string {
    const config = this.section("Config");
    const named = [...config.words("BlkFiles"), ...config.words("Load")];
    const foundFrom = (folder: string): number =>
      named.filter(({ text }) => existsSync(resolveUserPath(folder, text))).length;
    return foundFrom(workingDirectory) > foundFrom(iniFolder) ? workingDirectory : iniFolder;
  }
}

function rewrite({ file, section }: Home, key: string, values: readonly string[]): void {
  edit(file, (text) => withEntries(text, section, key, values));
}

function edit(file: string, change: (text: string) => string): void {
  const bytes = readUserFile(file);
  const encoding = detectEncoding(bytes);
  const before = decodeText(bytes, encoding);
  const after = change(before);
  if (after !== before) writeAtomically(file, encodeText(after, encoding));
}
