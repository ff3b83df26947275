import { dirname } from "node:path";
import { type Diagnostics, displayPath, type Place } from "../files/diagnostics.js";
import { canonicalPath, findUserPath } from "../files/paths.js";
import { readSource } from "../files/source-text.js";
import { type IncludeLine, type PlacedLine, parseIni } from "./ini-syntax.js";

/** The file and section that a setting is written back to. */
export interface Home {
  readonly file: string;
  readonly section: string;
}

export interface Entry {
  readonly key: string;
  readonly value: string;
  readonly place: Place;
  readonly home: Home;
}

export interface MergedSection {
  readonly name: string;
  readonly place: Place;
  readonly entries: Entry[];
}

/** By name in lower case. */
export type Sections = Map<string, MergedSection>;

const DEEPEST_INCLUDE = 32;

/** What one pass over a file takes from it, and where that goes. */
interface Request {
  readonly file: string;
  readonly section?: string;
  readonly key?: string;
  /** The section that takes the entries, where it is not the one that they stand in. */
  readonly into?: string;
  /** Set for single entries, which are not written back to the file that they came from. */
  readonly home?: Home;
}

/** Reads an ini file with all that it includes. `folders` are searched for the included files. */
export function readIni(file: string, folders: readonly [string, ...string[]], diagnostics: Diagnostics): Sections {
  const merger = new Merger(folders, diagnostics);
  merger.merge({ file }, []);
  return merger.sections;
}

class Merger {
  readonly sections: Sections = new Map();
  private readonly linesByFile = new Map<string, PlacedLine[]>();
  private readonly done = new Map<string, boolean>();
  private readonly added = new Set<string>();

  constructor(
    private readonly folders: readonly [string, ...string[]],
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Tells whether the file has the section or key that was asked for. */
  merge(request: Request, chain: readonly string[]): boolean {
    const { file, section, key } = request;
    let current: string | undefined;
    let found = section === undefined;
    for (const line of this.linesOf(file)) {
      if (line.kind === "section") current = line.name;
      const wanted = section === undefined || sameName(current, section);
      if (line.kind === "include") {
        const narrowed = this.narrow(request, line, current, wanted);
        if (narrowed)
          found = this.include(narrowed, line.place, [...chain, identify(request)], key === undefined) || found;
      } else if (current === undefined) {
        this.diagnostics.warning(line.place, "this entry stands before any [Section] and is ignored");
      } else if (wanted && (key === undefined || (line.kind === "entry" && sameName(line.key, key)))) {
        found = true;
        const target = this.sectionNamed(request.into ?? current, line.place);
        if (line.kind === "entry") this.add(target, { ...line, home: request.home ?? { file, section: current } });
      }
    }
    return found;
  }

  /** What an include line asks for, cut down to what the pass that met it wants. */
  private narrow(outer: Request, line: IncludeLine, current: string | undefined, wanted: boolean): Request | undefined {
    const file = findUserPath([...this.folders, dirname(outer.file)], line.path);
    if (line.section === undefined) return { ...outer, file };
    if (current === undefined ? outer.section !== undefined && !sameName(line.section, outer.section) : !wanted)
      return undefined;
    if (line.key !== undefined && outer.key !== undefined && !sameName(line.key, outer.key)) return undefined;
    const here = current ?? line.section;
    const home = outer.home ?? (line.key === undefined ? undefined : { file: outer.file, section: here });
    return { file, section: line.section, key: line.key ?? outer.key, into: outer.into ?? here, home };
  }

  private include(request: Request, place: Place, chain: readonly string[], reportMissing: boolean): boolean {
    const name = displayPath(request.file);
    const identity = identify(request);
    const visit = `${identity} ${request.into?.toLowerCase()}`;
    if (chain.includes(identity) || chain.length > DEEPEST_INCLUDE) {
      const cause = chain.includes(identity)
        ? "ends up including itself"
        : `is included more than ${DEEPEST_INCLUDE} deep`;
      this.diagnostics.error(place, `${name} ${cause}`);
      return true;
    }
    const found = this.done.get(visit) ?? this.diagnostics.attempt(place, () => this.merge(request, chain)) ?? true;
    this.done.set(visit, found);
    const namedHere = this.linesOf(place.file).some(
      (line) => line.place === place && line.kind === "include" && line.section,
    );
    if (!found && reportMissing && namedHere) {
      this.diagnostics.error(
        place,
        `${name} has no ${request.key ? `${request.key} in ` : "section "}[${request.section}]`,
      );
    }
    return found;
  }

  private add(section: MergedSection, { key, value, place, home }: Entry): void {
    const identity = `${section.name} ${place.file} ${place.line}`;
    if (!this.added.has(identity)) section.entries.push({ key, value, place, home });
    this.added.add(identity);
  }

  private sectionNamed(name: string, place: Place): MergedSection {
    const section = this.sections.get(name.toLowerCase()) ?? { name, place, entries: [] };
    this.sections.set(name.toLowerCase(), section);
    return section;
  }

  private linesOf(file: string): PlacedLine[] {
    const lines = this.linesByFile.get(canonicalPath(file)) ?? parseIni(readSource(file), this.diagnostics);
    this.linesByFile.set(canonicalPath(file), lines);
    return lines;
  }
}

function identify({ file, section, key }: Request): string {
  return `${canonicalPath(file)} ${section?.toLowerCase()} ${key?.toLowerCase()}`;
}

export function sameName(a: string | undefined, b: string): boolean {
  return a?.toLowerCase() === b.toLowerCase();
}
