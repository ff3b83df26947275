import type { Meaning } from "../database.js";
import { boundsOf, colorOfLevel } from "./alarm-ranges.js";
import { calibratorOf } from "./calibrators.js";
import { ruleOfMatch, type Scope } from "./criteria.js";
import type { DataType } from "./data-types.js";
import { type EntryWalker, keyOf } from "./entries.js";
import type { LaidItem } from "./layout.js";
import { type Node, Unsupported } from "./node.js";

/** An item's calibration, states and limits. What is not supported is left out with a warning. */
export function meaningOf({ source, isText }: LaidItem, walker: EntryWalker): Meaning | undefined {
  const encoding = source?.type.encoding;
  if (!source || isText || encoding?.form !== "number") return undefined;
  const { type, key } = source;
  const warn = ({ place }: { place?: Node["place"] }, text: string): void =>
    walker.diagnostics.warning(place ?? type.node.place, text);
  const orElse = <Result>(outcome: string, step: () => Result): Result | undefined => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      warn(error, `${error.message}, so ${outcome}`);
      return undefined;
    }
  };
  const { code } = encoding;
  if (code) warn(type.node, `the raw value of a ${code.name} number is its bits; its conversion gives the number`);
  const conversion = orElse("the values stay raw and have no limits", () =>
    conversionOf(type, key, code?.formula, walker),
  );
  const alarm = type.child("DefaultAlarm");
  const states = statesOf(type, alarm);
  if (!conversion || conversion.context?.length) {
    alarm?.dismiss();
    return { ...conversion, states };
  }
  if (alarm && (alarm.number("minViolations") ?? 1) > 1)
    warn(alarm, "minViolations is not supported, so the first violation counts");
  if (states?.some(({ entry }) => entry.color !== undefined))
    warn(alarm ?? type.node, "alarms on states are not supported, so these states are only coloured");
  const ranges = alarm?.child("StaticAlarmRanges");
  const isWhole = encoding.type !== "float" && !conversion.formula;
  return { ...conversion, states, bounds: ranges && orElse("there are no limits", () => boundsOf(ranges, isWhole)) };
}

function conversionOf(type: DataType, key: string, decoding: string | undefined, walker: EntryWalker): Meaning {
  const raw = decoding ? `(${decoding})` : "Raw";
  const usual = type.calibrator?.formula(raw) ?? decoding;
  const list = type.contextCalibrators;
  if (!list) return { formula: usual };
  const context = new Set<string>();
  const scope: Scope = (reference) => {
    if (keyOf(walker.references.parameter(reference)) === key) return { text: "Raw", type, staysRaw: true };
    const operand = walker.scope()(reference);
    if (operand.isConstant) return operand;
    // An item may be called like a function or a keyword of formulas.
    context.add(`${operand.text}_Raw`);
    return { ...operand, text: `${operand.text}_Raw` };
  };
  list.dismiss();
  const cases = list.all("ContextCalibrator").map((one) => {
    const formula = calibratorOf(one.requiredChild("Calibrator")).formula(raw);
    return `(${formula}) if ${ruleOfMatch(one.requiredChild("ContextMatch"), scope)} else `;
  });
  if (context.size > 0) {
    const outcome = "so the values stay raw and have no limits; screens can use the expression named Block_Item";
    walker.diagnostics.warning(
      list.place,
      `a ContextCalibrator that depends on other parameters is not supported, ${outcome}`,
    );
  }
  return { formula: `${cases.join("")}${usual ?? "Raw"}`, context: [...context] };
}

function statesOf(type: DataType, alarm: Node | undefined): Meaning["states"] {
  const { labels } = type;
  if (labels.length === 0) return undefined;
  const levels = (alarm?.child("EnumerationAlarmList")?.all("EnumerationAlarm") ?? []).map((one) => ({
    label: one.text("enumerationLabel") ?? one.text("enumerationValue"),
    level: one.text("alarmLevel") ?? "normal",
  }));
  const usual = alarm?.text("defaultAlarmLevel") ?? "normal";
  return labels.map(({ text, low, high }) => {
    const level = levels.find(({ label }) => label === text)?.level ?? usual;
    return { low, high, entry: { text, color: colorOfLevel(level) } };
  });
}
