import { existsSync } from "node:fs";
import { extname } from "node:path";
import { z } from "zod";
import { parseMonitorFile } from "../../alarms/monitor-file.js";
import { MONITOR_FORM, monitorFileText } from "../../alarms/monitor-writer.js";
import { resolveElement } from "../../blocks/item-reference.js";
import { writeAtomically } from "../../files/atomic-write.js";
import { ConflictError, Diagnostics, InputError } from "../../files/diagnostics.js";
import { SourceText } from "../../files/source-text.js";
import { addToLoad, editablePath } from "../../project/project-editing.js";
import type { RunningStation } from "../../station/running-station.js";
import { name, route } from "../route.js";
import { feedTopic, stateTopic } from "../topic.js";

function monitorsOf({ alarming }: RunningStation) {
  return alarming.monitors.monitors.map(({ definition, enabled, firings }) => {
    const { name, item, conversion, conditionText: condition, count, timeout, actions } = definition;
    return {
      name,
      item,
      conversion,
      condition,
      count,
      timeout,
      actions: actions.map(({ kind }) => kind),
      enabled,
      firings,
    };
  });
}

export const routes = [
  route(
    "GET /api/alarms",
    "The active and latched alarms, the most urgent first",
    {},
    (_, { station }) => station.alarming.list.all,
  ),
  route(
    "POST /api/alarms/acknowledge",
    "Acknowledge alarms",
    { keys: z.array(name) },
    ({ keys }, { station, caller }) => station.alarming.list.acknowledge(keys, caller.name),
  ),
  route(
    "POST /api/alarms/shelve",
    "Silence an alarm for some minutes; 0 ends that. Its actions go on",
    { key: name, minutes: z.number().min(0).max(10_080) },
    ({ key, minutes }, { station, caller }) => station.alarming.list.shelve(key, minutes, caller.name),
  ),
  route(
    "GET /api/alarms/history",
    "The latest alarm events, or those after an id",
    { after: z.coerce.number().default(0) },
    ({ after }, { station }) => station.alarming.history.backlog.after(after),
  ),
  route("GET /api/alarm-monitors", "Every alarm monitor", {}, (_, { station }) => monitorsOf(station)),
  route(
    "POST /api/alarm-monitors/:name/:action",
    "Enable or disable an alarm monitor",
    { name, action: z.enum(["enable", "disable"]) },
    ({ name, action }, { station, caller }) => station.alarming.monitors.enable(name, action === "enable", caller.name),
  ),
  route(
    "POST /api/alarm-monitors",
    "Write a new .cfg file with one alarm monitor, start it, and add it to Load",
    { file: name, monitor: MONITOR_FORM },
    async ({ file, monitor }, { station, caller }) => {
      const path = editablePath(station.project, file);
      const { formulas, monitors } = station.project.definitions;
      if (extname(path).toLowerCase() !== ".cfg") throw new InputError("the file's name must end in .cfg");
      if (existsSync(path)) throw new ConflictError(`${file} already exists`);
      if (monitors.get(monitor.name)) throw new ConflictError(`there is already an alarm monitor ${monitor.name}`);
      resolveElement(station.catalog, monitor.item);
      const text = monitorFileText(monitor);
      const diagnostics = new Diagnostics();
      const [read] = parseMonitorFile(new SourceText(path, text), diagnostics);
      const mayBeScripts = (unknown: string): boolean =>
        station.project.hasScripts && !/^(value|delta)$/i.test(unknown);
      const fault = diagnostics.all[0]?.message ?? (read && formulas.faultsOf(read.condition, mayBeScripts)[0]);
      if (fault) throw new InputError(fault);
      writeAtomically(path, text);
      addToLoad(station.project, path);
      return station.files.open(path, "open", { name: caller.name });
    },
  ),
];

export const topics = {
  alarms: stateTopic("As GET /api/alarms", 200, {}, (_, station) => station.alarming.list.all),
  alarmHistory: feedTopic("The latest alarm events, then each new one", {}, (_, station) => ({
    poll: station.alarming.history.backlog.reader(),
  })),
  alarmMonitors: stateTopic("As GET /api/alarm-monitors", 500, {}, (_, station) => monitorsOf(station)),
};
