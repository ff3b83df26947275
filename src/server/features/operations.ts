import type { RunningStation } from "../../station/running-station.js";
import { metricsOf } from "../metrics.js";
import { route } from "../route.js";

/** What is wrong just now. Faults that are over show in the counters instead. */
function troublesOf({ allLinks, deck, scripts, isStopping }: RunningStation): string[] {
  const { state } = scripts.host.status;
  const recorderFault = deck.recorder.status?.fault;
  return [
    ...allLinks.flatMap(({ name, status }) => (status.fault ? `${name}: ${status.fault}` : [])),
    ...(recorderFault ? [`Recorder: cannot write: ${recorderFault}`] : []),
    ...(["hung", "crashed", "missing"].includes(state) ? [`Python: ${state}`] : []),
    ...(isStopping ? ["the station is stopping"] : []),
  ];
}

export const routes = [
  route("GET /api/health", "200 if the links, the recorder and Python work, else 503", {}, (_, { station, reply }) => {
    const troubles = troublesOf(station);
    reply.code(troubles.length === 0 ? 200 : 503);
    return { healthy: troubles.length === 0, troubles };
  }),
  route("GET /metrics", "Counters and gauges in Prometheus's text format", {}, (_, { station, reply }) => {
    reply.type("text/plain; version=0.0.4; charset=utf-8");
    return metricsOf(station, troublesOf(station).length === 0);
  }),
];
