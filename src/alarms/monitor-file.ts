import { type Diagnostics, InputError } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { didYouMean } from "../files/suggest.js";
import { parseXml, type XmlElement } from "../files/xml.js";
import { Attributes, alike } from "../files/xml-attributes.js";
import { parseExpression } from "../formulas/parser.js";
import { FormulaSyntaxError } from "../formulas/tokens.js";
import type { Action, MailAction, MonitorDefinition } from "./monitor-definition.js";

const PERIOD_UNITS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
/** Without a quota, one chattering monitor could get the station's mail blocked. */
const USUAL_QUOTA = { quota: 60, period: 3_600_000 };

export function parseMonitorFile(source: SourceText, diagnostics: Diagnostics): MonitorDefinition[] {
  const monitorsIn = (element: XmlElement): MonitorDefinition[] => {
    if (alike(element.name, "AlarmMonitor"))
      return [diagnostics.attempt(element.place, () => readMonitor(element, diagnostics)) ?? []].flat();
    if (alike(element.name, "GSEOSConfig")) return element.children.flatMap(monitorsIn);
    diagnostics.warning(element.place, `${element.name} is not an AlarmMonitor and is ignored`);
    return [];
  };
  const root = parseXml(new SourceText(source.file, `<_>${asWellFormed(source.text)}</_>`));
  if (root.text.trim()) throw new InputError("there is text outside the elements", source.place(0));
  return root.children.flatMap(monitorsIn);
}

const LOOSE_PARTS =
  /(<!--->|<!--[\s\S]*?-->|<\?[\s\S]*?\?>)|<(Text|Body|Subject|From|To)\s*>([\s\S]*?)<\/\2\s*>|(=\s*)("[^"]*"|'[^']*')/gi;

/** These files may have a bare `<` or `&` in conditions and texts. No line moves. */
function asWellFormed(text: string): string {
  const escaped = (loose: string): string =>
    loose.replace(/&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-f]+);)/gi, "&amp;").replaceAll("<", "&lt;");
  return text.replace(
    LOOSE_PARTS,
    (whole: string, comment?: string, tag?: string, content = "", equals = "", value = "") => {
      if (comment) return comment.replace(/./g, " ");
      if (tag) return content.includes("<![CDATA[") ? whole : `<${tag}>${escaped(content)}</${tag}>`;
      return equals + escaped(value);
    },
  );
}

function readMonitor(element: XmlElement, diagnostics: Diagnostics): MonitorDefinition {
  const own = new Attributes(element);
  const only = (name: string): Attributes => {
    const [child, another] = childrenOf(element, name);
    return child && !another ? new Attributes(child) : own.fail(`an AlarmMonitor has exactly one ${name}`);
  };
  const [item, trigger] = [only("DataItem"), only("Trigger")];
  const conditionText = trigger.required("Condition");
  const monitor = {
    name: own.required("Name"),
    severity: own.choice("Severity", ["critical", "warning"] as const) ?? "critical",
    item: item.required("Name"),
    conversion: item.text("Conversion") ?? trigger.text("Conversion"),
    conditionText,
    condition: { parameters: ["Value", "Delta"], expression: conditionOf(conditionText, trigger) },
    count: trigger.integer("Count", 1, 1_000_000) ?? 1,
    timeout: Math.max(0, trigger.number("Timeout") ?? 0),
    repeats: trigger.flag("Repeat") ?? true,
    // One wrong action must not take away the others, one of which may be the one that safes the instrument.
    actions: childrenOf(element, "Actions")
      .flatMap(({ children }) => children)
      .flatMap((child) => diagnostics.attempt(child.place, () => readAction(child, diagnostics)) ?? []),
    place: element.place,
  };
  trigger.text("Conversion");
  for (const attributes of [own, item, trigger]) attributes.reportUnknown(diagnostics);
  return monitor;
}

function conditionOf(text: string, trigger: Attributes): MonitorDefinition["condition"]["expression"] {
  try {
    return parseExpression(text);
  } catch (error) {
    if (error instanceof FormulaSyntaxError) trigger.fail(`in the condition: ${error.message}`);
    throw error;
  }
}

const ACTIONS: Readonly<Record<string, (attributes: Attributes) => Action>> = {
  Message: ({ element }) => ({ kind: "message", text: textOf(element, "Text") || element.text.trim() }),
  LogFile: (attributes) => ({
    kind: "log",
    file: attributes.required("FileName"),
    text: textOf(attributes.element, "Text"),
  }),
  Command: (attributes) => ({ kind: "command", command: attributes.required("Name") }),
  Python: (attributes) => ({ kind: "python", call: attributes.required("Function").replace(/^[\w.]+$/, "$&()") }),
  Email: readMail,
};

function readAction(element: XmlElement, diagnostics: Diagnostics): Action {
  const attributes: Attributes = new Attributes(element);
  const read = ACTIONS[Object.keys(ACTIONS).find((name) => alike(name, element.name)) ?? ""];
  if (!read) attributes.fail(`there is no action ${element.name}${didYouMean(element.name, Object.keys(ACTIONS))}`);
  const action = read(attributes);
  attributes.reportUnknown(diagnostics);
  return action;
}

function readMail(attributes: Attributes): MailAction {
  const { element } = attributes;
  const [, host = "", port] = /^(.*?)(?::(\d+))?$/s.exec(attributes.required("SMTPHost")) ?? [];
  const to = childrenOf(element, "To").flatMap(({ text }) => text.trim() || []);
  const quotaPeriod = attributes.parse("QuotaPeriod", "a number with m, h or d after it", (text) => {
    const [, amount, unit = ""] = /^([\d.]+)\s*([smhd])$/i.exec(text) ?? [];
    return Number(amount) * (PERIOD_UNITS[unit.toLowerCase()] ?? 0) || undefined;
  });
  return {
    kind: "email",
    host,
    port: attributes.integer("Port", 1, 65_535) ?? Number(port ?? 25),
    tls: attributes.choice("TLS", ["Auto", "Required", "Off"]) ?? "Auto",
    user: attributes.text("User"),
    passwordVariable: attributes.text("PasswordVariable"),
    from: textOf(element, "From") || attributes.fail("an Email needs From"),
    to: to.length > 0 ? to : attributes.fail("an Email needs To"),
    subject: textOf(element, "Subject"),
    body: textOf(element, "Body"),
    quota: attributes.integer("Quota", 0, 1_000_000) ?? USUAL_QUOTA.quota,
    quotaPeriod: quotaPeriod ?? USUAL_QUOTA.period,
  };
}

function childrenOf({ children }: XmlElement, name: string): XmlElement[] {
  return children.filter((child) => alike(child.name, name));
}

/** Without the indent that it has in the file. */
function textOf(element: XmlElement, name: string): string {
  return (childrenOf(element, name)[0]?.text ?? "").trim().replace(/\n[ \t]+/g, "\n");
}
