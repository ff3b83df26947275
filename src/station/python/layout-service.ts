import { z } from "zod";
import type { Catalog } from "../../blocks/catalog.js";
import { hasRule } from "../../blocks/definition.js";
import { parseRule, type Rule } from "../../blocks/rule.js";
import { type Services, service } from "../../scripting/service.js";

/** JSON has no wide integers, so a constant travels as its text. */
function wireRule(rule: Rule): unknown {
  if ("operator" in rule) return [rule.operator, wireRule(rule.left), wireRule(rule.right)];
  return "name" in rule ? ["name", rule.name] : ["constant", String(rule.constant)];
}

/** Tells the script host, when a script first uses a block, which of its items vary and how. */
export function layoutServices(catalog: Catalog): Services {
  const ruleOf = (text: string | undefined): unknown => (text === undefined ? null : wireRule(parseRule(text)));
  return {
    variations: service({ block: z.string() }, ({ block }) =>
      catalog
        .require(block)
        .definition.items.filter((item) => hasRule(item) || item.after !== undefined)
        .map(({ name, after, presentIf, startRule, countRule, terminator }) => [
          name,
          after ?? null,
          ruleOf(presentIf),
          ruleOf(startRule),
          ruleOf(countRule),
          terminator ?? null,
        ]),
    ),
  };
}
