import type { Place } from "../../files/diagnostics.js";
import { groupBy } from "../../files/group-by.js";
import { projectPath } from "../../files/paths.js";
import type { RunningStation } from "../../station/running-station.js";
import { toWire } from "../../station/values/wire-values.js";
import { route } from "../route.js";

function describe({ project: { definitions } }: RunningStation) {
  const { formulas, textReferences, imageMaps, alarms, meanings, root } = definitions;
  const at = ({ file, line }: Place) => ({ file: projectPath(root, file), line });
  const itemsByLimits = groupBy(meanings.limited, ({ limits }) => limits);
  return {
    formulas: formulas.all.map((formula) => {
      const { name, parameters, item, text, place } = formula;
      return { name, parameters, item, text, needsPython: !formulas.calculation(formula).isImmediate, at: at(place) };
    }),
    textReferences: textReferences.all.map(({ name, ranges, place }) => ({
      name,
      states: ranges.map(({ low, high, entry }) => ({ low: toWire(low), high: toWire(high), ...entry })),
      at: at(place),
    })),
    itemsWithStates: meanings.named,
    imageMaps: imageMaps.all.map(({ name }) => name),
    alarms: alarms.all.map((limits) => ({
      name: limits.name,
      ...limits.bounds,
      items: itemsByLimits.get(limits)?.map(({ converter }) => converter.reference.name) ?? [],
      at: at(limits.place),
    })),
  };
}

export type DefinitionList = ReturnType<typeof describe>;

export const routes = [
  route("GET /api/definitions", "Every formula, text reference, image map and set of limits", {}, (_, { station }) =>
    describe(station),
  ),
];
