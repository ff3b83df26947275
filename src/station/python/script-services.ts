import { existsSync } from "node:fs";
import { z } from "zod";
import { resolveItem } from "../../blocks/item-reference.js";
import { BUTTONS } from "../../dialogs/dialogs.js";
import { displayPath, InputError } from "../../files/diagnostics.js";
import { LEVELS } from "../../logs/message-blocks.js";
import { type Services, service } from "../../scripting/service.js";
import type { RunningStation } from "../running-station.js";

const TEXT = z.string();

/** What the GSEOS modules ask of the station, beyond commands and histograms. */
export function scriptServices(station: RunningStation): Services {
  return { ...operatorServices(station), ...sourceServices(station) };
}

function operatorServices({ console, messages, logs, dialogs, cues, project }: RunningStation): Services {
  return {
    output: service(
      { kind: z.enum(["output", "error"]), text: TEXT, color: z.number().nullable() },
      ({ color, ...piece }) => console.write({ ...piece, color: color ?? undefined }),
    ),
    message: service({ level: z.enum(LEVELS), source: TEXT, text: TEXT }, ({ level, source, text }) =>
      messages.post(level, source, text),
    ),
    clearMessages: () => messages.backlog.clear(),
    log: service(
      { file: TEXT, text: TEXT, color: z.number().nullable(), attributes: z.number() },
      ({ file, color, ...entry }) => logs.add(file, { ...entry, color: color ?? undefined }),
    ),
    reloadLog: service({ file: TEXT }, ({ file }) => logs.reload(file)),
    dialog: service(
      {
        kind: z.enum(["message", "input", "file", "wait"]),
        title: TEXT,
        text: TEXT,
        buttons: z.array(z.enum(BUTTONS)),
        icon: z.enum(["information", "question", "warning", "stop"]).optional(),
        modal: z.boolean(),
        value: TEXT.optional(),
        seconds: z.number().optional(),
      },
      (request, withdrawn) => dialogs.ask(request, withdrawn),
    ),
    statusText: service({ text: TEXT }, ({ text }) => {
      cues.statusText = text.slice(0, 500);
    }),
    sound: service({ file: TEXT }, ({ file }) => {
      const path = project.configuration.resolve(file);
      if (!existsSync(path)) throw new InputError(`there is no sound file ${displayPath(path)}`);
      cues.give({ kind: "sound", file: path });
    }),
    // Only `umbilical test` gathers these; anywhere else a check that fails just raises.
    testEvent: () => {},
    instance: () => project.configuration.instance,
  };
}

function sourceServices(station: RunningStation): Services {
  const { sources } = station.manager;
  return {
    meaningOf: service({ item: TEXT }, ({ item }) => {
      const { formulas, meanings } = station.project.definitions;
      const reference = resolveItem(station.catalog, item);
      return {
        conversion: formulas.conversion(reference.name)?.name ?? null,
        states: meanings.statesOf(reference)?.name ?? null,
      };
    }),
    dataSource: () => sources.active,
    enableDataSource: service({ name: TEXT.min(1), enabled: z.boolean() }, ({ name, enabled }) => {
      if (enabled) sources.enable(name);
      else sources.disable(name);
      return sources.active;
    }),
    link: service({ name: TEXT, action: z.enum(["connect", "disconnect"]).optional() }, ({ name, action }) => {
      const link = station.link(name);
      if (action) link[action]();
      return link.state;
    }),
    selectable: service({ block: TEXT, value: z.boolean().nullable() }, ({ block: name, value }) => {
      const block = station.catalog.require(name);
      block.selectable = value ?? block.selectable;
      return block.selectable;
    }),
  };
}
