import { z } from "zod";
import { escapeMarkup } from "../files/xml.js";

const LINE = z.string().trim().min(1).max(1000);
const TEXT = z.string().max(4000);

/** What the form for a new alarm monitor gives. */
export const MONITOR_FORM = z.strictObject({
  name: LINE,
  severity: z.enum(["critical", "warning"]),
  item: LINE,
  conversion: z.string().max(200).optional(),
  condition: LINE,
  count: z.int().min(1),
  timeout: z.number().min(0),
  repeats: z.boolean(),
  actions: z
    .array(
      z.discriminatedUnion("kind", [
        z.strictObject({ kind: z.literal("message"), text: TEXT }),
        z.strictObject({ kind: z.literal("log"), file: LINE, text: TEXT }),
        z.strictObject({ kind: z.literal("command"), command: LINE }),
        z.strictObject({ kind: z.literal("python"), call: LINE }),
        z.strictObject({
          kind: z.literal("email"),
          host: LINE,
          from: LINE,
          to: LINE,
          subject: TEXT,
          body: TEXT,
          perHour: z.int().min(1),
        }),
      ]),
    )
    .max(50),
});
export type MonitorForm = z.output<typeof MONITOR_FORM>;

/** A `.cfg` file. It is well-formed XML, and has nothing that GSEOS lacks unless the form asks for it. */
export function monitorFileText(form: MonitorForm): string {
  const { name, severity, item, conversion, condition, count, timeout, repeats, actions } = form;
  const trigger = {
    Condition: condition,
    Count: count,
    Timeout: timeout || undefined,
    Repeat: repeats ? undefined : "No",
  };
  return [
    '<GSEOSConfig Version="1.0">',
    `  <AlarmMonitor${attributes({ Name: name, Severity: severity === "warning" ? "Warning" : undefined })}>`,
    `    <DataItem${attributes({ Name: item, Conversion: conversion || undefined })}/>`,
    `    <Trigger${attributes(trigger)}/>`,
    "    <Actions>",
    ...actions.map((action) => `      ${actionText(action)}`),
    "    </Actions>",
    "  </AlarmMonitor>",
    "</GSEOSConfig>\n",
  ].join("\n");
}

function actionText(action: MonitorForm["actions"][number]): string {
  switch (action.kind) {
    case "message":
      return `<Message>${tagged("Text", action.text)}</Message>`;
    case "log":
      return `<LogFile${attributes({ FileName: action.file })}>${tagged("Text", action.text)}</LogFile>`;
    case "command":
      return `<Command${attributes({ Name: action.command })}/>`;
    case "python":
      return `<Python${attributes({ Function: action.call })}/>`;
    case "email": {
      const to = action.to.split(",").map((address) => tagged("To", address.trim()));
      const parts = [
        tagged("From", action.from),
        ...to,
        tagged("Subject", action.subject),
        tagged("Body", action.body),
      ];
      const head = attributes({ SMTPHost: action.host, Quota: action.perHour, QuotaPeriod: "1h" });
      return `<Email${head}>\n${parts.map((part) => `        ${part}\n`).join("")}      </Email>`;
    }
  }
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .flatMap(([name, value]) => (value === undefined ? [] : ` ${name}="${escapeMarkup(String(value))}"`))
    .join("");
}

function tagged(name: string, text: string): string {
  return `<${name}>${escapeMarkup(text)}</${name}>`;
}
