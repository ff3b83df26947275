import { AlarmHistory } from "../alarms/alarm-history.js";
import { AlarmList } from "../alarms/alarm-list.js";
import { LimitWatch } from "../alarms/limit-watch.js";
import { MonitorWatch } from "../alarms/monitor-watch.js";
import { RECORDER } from "../blocks/data-sources.js";
import type { RunningStation } from "./running-station.js";

export interface Alarming {
  readonly list: AlarmList;
  readonly history: AlarmHistory;
  readonly limits: LimitWatch;
  readonly monitors: MonitorWatch;
}

export function wireAlarming(station: RunningStation): Alarming {
  const { project, manager, catalog, messages: reporter, logs, commanding } = station;
  const { definitions, settings } = project;
  const list = new AlarmList(reporter);
  const files = { events: station.logFile("alarms.jsonl"), list: station.logFile("open-alarms.json") };
  const history = new AlarmHistory(list, files, (text) =>
    reporter.postSparingly("alarm files", "warning", "System", () => text),
  );
  const limits = new LimitWatch(manager, list);
  const { formulas } = definitions;
  const { commander } = commanding;
  const monitors = new MonitorWatch(manager, {
    catalog,
    formulas,
    alarms: list,
    commander,
    logs,
    reporter,
    projectTitle: settings.title,
  });
  const watch = (): void => {
    limits.watch(definitions.meanings.limited);
    monitors.watch(definitions.monitors.all);
  };
  watch();
  station.on("redefined", watch);
  manager.sources.onChange((active) => active === RECORDER || list.forgetPlayback());
  return { list, history, limits, monitors };
}
