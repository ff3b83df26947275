import type { Limits } from "../../alarms/alarm-file.js";
import { type Bounds, type LimitState, limitStateOf } from "../../alarms/limits.js";
import type { ItemType } from "../../blocks/definition.js";
import { projectPath } from "../../files/paths.js";
import { whenReady } from "../../formulas/calculation.js";
import { type Derivation, derivationOf, type Moment, rawValuesOf } from "../../formulas/derivations.js";
import { FormulaError, type Numeric, narrowed, type Outcome } from "../../formulas/operands.js";
import type { Source } from "../../formulas/sources.js";
import { type Lookup, lookUp, type State } from "../../formulas/text-references.js";
import type { RunningStation } from "../running-station.js";
import { toWire, type WireValue } from "./wire-values.js";

/** One for a scalar, a list for an array. */
export type Each<Thing> = Thing | Thing[];

export interface Reading {
  /**
   * `absent` is an item past the end of a short block; `error` is a formula that failed;
   * `unknown` names something that no definition has.
   */
  readonly state: "fresh" | "stale" | "never" | "absent" | "error" | "unknown";
  readonly raw?: Each<WireValue>;
  /** What a conversion or an expression gives; null where it failed. */
  readonly value?: Each<WireValue>;
  /** The name of the conversion. */
  readonly conversion?: string;
  readonly named?: Each<State | null>;
  readonly image?: Each<string | null>;
  readonly limit?: Each<LimitState>;
  readonly bounds?: Bounds;
  /** Of the raw item. */
  readonly bits?: number;
  readonly type?: ItemType;
  readonly time?: number;
  readonly error?: string;
}

/** A way to look at one value of a running station. It holds until the definitions change. */
export class Probe {
  private readonly derivation: Derivation;
  private readonly moment: Moment;
  private readonly states: Lookup<State> | undefined;
  private readonly images: Lookup<string> | undefined;
  private readonly limits: Limits | undefined;
  readonly close: () => void;

  /** Throws when the source names something that is not defined. */
  constructor(
    private readonly station: RunningStation,
    private readonly source: Source,
  ) {
    const { definitions } = station.project;
    const { meanings, textReferences, imageMaps, alarms } = definitions;
    const { alarm, textReference, imageMap } = source;
    this.derivation = derivationOf(source, definitions);
    const { converter } = this.derivation;
    if (textReference) this.states = textReferences.require(textReference);
    else if (textReference === undefined && converter) this.states = meanings.statesOf(converter.reference);
    if (alarm) this.limits = alarms.require(alarm);
    else if (alarm === undefined && converter) this.limits = meanings.limitsOf(converter);
    this.images = imageMap === undefined ? undefined : imageMaps.require(imageMap);
    ({ moment: this.moment, release: this.close } = station.moments.follow(this.derivation));
  }

  /** Differs whenever `read` would. */
  get version(): number {
    let arrivals = 0;
    for (const { count } of this.derivation.triggers) arrivals += count;
    return 4 * arrivals + 2 * Number(this.hasAll) + Number(this.isStale);
  }

  read(): Reading | Promise<Reading> {
    const { converter, triggers, single } = this.derivation;
    const { bits, type } = converter?.reference.item ?? {};
    const facts = { bits, type, conversion: converter?.used[0]?.name, bounds: this.limits?.bounds };
    if (!this.hasAll) return { state: "never", ...facts };
    const time = triggers.length > 0 ? Math.max(...triggers.map((block) => this.moment(block)?.time ?? 0)) : undefined;
    const raws = converter && rawValuesOf(converter.reference, this.moment);
    const isComputed = converter?.used.length !== 0;
    const age = this.isStale ? "stale" : "fresh";
    return whenReady(raws && !isComputed ? [raws] : this.derivation.at([this.moment]), ([outcomes = []]): Reading => {
      const each = <Thing>(things: Thing[]): Each<Thing> | undefined => (single ? things[0] : things);
      const failure = isComputed ? outcomes.find((outcome) => outcome instanceof FormulaError) : undefined;
      // An item's own state names are of its raw value; a reference that is asked for applies to what is shown.
      const named = raws && this.source.textReference === undefined ? raws : outcomes;
      const { states, images, limits } = this;
      return {
        state: outcomes.length === 0 ? "absent" : failure && single ? "error" : age,
        raw: raws && toWire(single ? raws[0] : raws),
        value: isComputed ? each(outcomes.map(onWire)) : undefined,
        named: states && each(named.map((outcome) => (isNumeric(outcome) && lookUp(states, outcome)) || null)),
        image: images && each(outcomes.map((outcome) => (isNumeric(outcome) ? this.imageFor(images, outcome) : null))),
        limit:
          limits &&
          each(outcomes.map((outcome) => (isNumeric(outcome) ? limitStateOf(limits.bounds, outcome) : "invalid"))),
        ...facts,
        time,
        error: failure?.message,
      };
    });
  }

  private get hasAll(): boolean {
    return this.derivation.inputs.every((block) => this.moment(block));
  }

  private get isStale(): boolean {
    return this.derivation.inputs.some(
      ({ cadence, latest }) =>
        (cadence.age() ?? 0) > (1000 * (this.source.staleAfter ?? 0) || cadence.staleAfter) && !latest?.origin.replayed,
    );
  }

  private imageFor(map: Lookup<string>, value: Numeric): string | null {
    const { images, root } = this.station.project.definitions;
    const image = images.get(lookUp(map, value) ?? "");
    return image ? projectPath(root, image.file) : null;
  }
}

function isNumeric(outcome: Outcome): outcome is Numeric {
  return typeof outcome === "number" || typeof outcome === "bigint";
}

function onWire(outcome: Outcome): WireValue {
  return isNumeric(outcome) ? toWire(narrowed(outcome)) : outcome instanceof FormulaError ? null : outcome;
}
