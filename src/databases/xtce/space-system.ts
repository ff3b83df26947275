import { quoted } from "../../files/diagnostics.js";
import { didYouMean } from "../../files/suggest.js";
import type { Node } from "./node.js";

/** Each kind of name, with the sets that define it. */
const SETS = {
  "parameter type": ["ParameterTypeSet"],
  "argument type": ["ArgumentTypeSet"],
  parameter: ["ParameterSet"],
  container: ["ContainerSet", "CommandContainerSet"],
  command: ["MetaCommandSet"],
  "command container": [],
} as const;
export type NameKind = keyof typeof SETS;

const owners = new WeakMap<Node, SpaceSystem>();

/** A scope of names, with those within it. */
export class SpaceSystem {
  readonly name: string;
  readonly children: readonly SpaceSystem[];
  private readonly tables = new Map<NameKind, Map<string, Node>>();

  constructor(
    readonly node: Node,
    /** Takes each definition whose name is taken. */
    repeated: (node: Node) => void,
    readonly parent?: SpaceSystem,
  ) {
    owners.set(node, this);
    this.name = node.text("name") ?? "";
    const parts = [...node.all("TelemetryMetaData"), ...node.all("CommandMetaData")];
    for (const [kind, sets] of Object.entries(SETS) as [NameKind, readonly string[]][]) {
      const table = new Map<string, Node>();
      this.tables.set(kind, table);
      const members =
        kind === "command container"
          ? this.defined("command").flatMap(({ children }) => children.filter((child) => child.is("CommandContainer")))
          : parts.flatMap((part) => sets.flatMap((set) => part.all(set))).flatMap(({ children }) => children);
      for (const member of members) {
        const name = member.text("name");
        if (name !== undefined && !table.has(name)) table.set(name, member);
        else if (name !== undefined && kind !== "command container") repeated(member);
      }
    }
    this.children = node.all("SpaceSystem").map((child) => new SpaceSystem(child, repeated, this));
  }

  /** Itself and all within it. */
  get family(): SpaceSystem[] {
    return [this, ...this.children.flatMap((child) => child.family)];
  }

  get root(): SpaceSystem {
    return this.parent?.root ?? this;
  }

  defined(kind: NameKind): Node[] {
    return [...(this.tables.get(kind)?.values() ?? [])];
  }

  /** `others` are the roots of all files, which lie side by side. */
  follow(kind: NameKind, [step = "", ...rest]: readonly string[], others: readonly SpaceSystem[]): Node | undefined {
    if (rest.length === 0) return this.tables.get(kind)?.get(step);
    if (step === ".." && !this.parent) return fromTheTop(kind, rest, others);
    const next = step === "." ? this : step === ".." ? this.parent : this.children.find(({ name }) => name === step);
    return next?.follow(kind, rest, others);
  }
}

function fromTheTop(
  kind: NameKind,
  [first, ...rest]: readonly string[],
  roots: readonly SpaceSystem[],
): Node | undefined {
  return roots.flatMap((root) => (root.name === first && root.follow(kind, rest, roots)) || [])[0];
}

export function systemOf(node: Node): SpaceSystem {
  return owners.get(node) ?? (node.parent ? systemOf(node.parent) : node.fail("this lies in no SpaceSystem"));
}

/** A parameter, or a member of one. */
export interface ParameterPath {
  readonly parameter: Node;
  readonly members: readonly string[];
}

/** Follows references, within a file and into those that were read before it. */
export class References {
  /** What they have led to. */
  readonly reached = new Set<Node>();

  constructor(private readonly roots: readonly SpaceSystem[]) {}

  /** A relative one is tried from its own system, then from each around it. */
  find(kind: NameKind, from: Node, reference: string): Node | undefined {
    const steps = reference.split("/").filter(Boolean);
    const own = systemOf(from);
    const isAbsolute = reference.startsWith("/");
    let found = isAbsolute ? fromTheTop(kind, steps, this.roots) : undefined;
    for (let system: SpaceSystem | undefined = isAbsolute ? own.root : own; system; system = system.parent)
      found ??= system.follow(kind, steps, this.roots);
    found ??= fromTheTop(kind, steps, this.roots);
    if (!found && !reference.includes("/")) {
      // Some tools see one flat list of names.
      const anywhere = own.root.family.flatMap((system) => system.follow(kind, steps, this.roots) ?? []);
      if (anywhere.length === 1) [found] = anywhere;
    }
    if (found) this.reached.add(found.read());
    return found;
  }

  require(kind: NameKind, from: Node, attribute: string): Node {
    const reference = from.required(attribute);
    return this.find(kind, from, reference) ?? this.unknown(kind, from, reference);
  }

  /** Members are set off by `/` or `.`. */
  parameter(from: Node): ParameterPath {
    const whole = from.required("parameterRef");
    const members: string[] = [];
    for (let reference = whole; reference; ) {
      const parameter = this.find("parameter", from, reference);
      if (parameter) return { parameter, members };
      const cut = Math.max(reference.lastIndexOf("/"), reference.lastIndexOf("."), 0);
      members.unshift(reference.slice(cut + 1));
      reference = reference.slice(0, cut);
    }
    return this.unknown("parameter", from, whole);
  }

  private unknown(kind: NameKind, from: Node, reference: string): never {
    const names = systemOf(from)
      .defined(kind)
      .map(({ name }) => name);
    const hint = reference.includes("/")
      ? "; if another file has it, load that one first"
      : didYouMean(reference, names);
    return from.fail(`there is no ${kind} ${quoted(reference)}${hint}`);
  }
}

const LONGEST_LINEAGE = 100;

/** A definition with all that it inherits from, the most distant first. */
export function lineageOf(node: Node, baseOf: (node: Node) => Node | undefined): Node[] {
  const lineage = [node];
  for (let base = baseOf(node); base; base = baseOf(base)) {
    if (lineage.includes(base)) node.fail(`${base.name} inherits from itself`);
    if (lineage.unshift(base) > LONGEST_LINEAGE) node.fail(`inheritance goes over ${LONGEST_LINEAGE} deep`);
  }
  return lineage;
}
