import { type Diagnostics, InputError, quoted } from "../files/diagnostics.js";
import { type Sections, sameName } from "./ini-includes.js";
import { splitWords, withoutComment } from "./ini-syntax.js";

/** Which of a project's configurations runs: a number from 1, or a name. */
export type Instance = number | string;

export function parseInstance(text: string): Instance {
  if (/^0*[1-9]\d{0,5}$/.test(text)) return Number(text);
  if (/^[\p{L}\p{N}_][\p{L}\p{N}_ -]*$/u.test(text) && !/^\d+$/.test(text)) return text;
  throw new InputError(`an instance is a number from 1 or a name, not ${quoted(text)}`);
}

function mappingsOf(sections: Sections, key: string): string[] {
  const entries = sections.get("instance")?.entries.filter((entry) => sameName(entry.key, key)) ?? [];
  return entries.flatMap(({ value }) => splitWords(withoutComment(value)));
}

/** The name of the section that stands in for `name` in this instance. */
export function sectionNameFor(sections: Sections, instance: Instance, name: string): string {
  const prefixed = typeof instance === "number" ? `Instance${instance}.${name}` : `${instance}.${name}`;
  const byNumber = typeof instance === "number" ? mappingsOf(sections, name)[instance - 1] : undefined;
  const candidates = [byNumber, mappingsOf(sections, prefixed)[0], prefixed];
  return candidates.find((candidate) => candidate !== undefined && sections.has(candidate.toLowerCase())) ?? name;
}

/** The sections that `[Instance]` mentions, in lower case. A mapping to a missing section is reported. */
export function mappedSections(sections: Sections, diagnostics: Diagnostics): Set<string> {
  const mapped = new Set<string>();
  for (const { key, value, place } of sections.get("instance")?.entries ?? []) {
    for (const target of splitWords(withoutComment(value))) {
      mapped.add(target.toLowerCase());
      if (!sections.has(target.toLowerCase()) && !sameName(target, key)) {
        diagnostics.warning(place, `there is no section [${target}] to stand in for [${key}]`);
      }
    }
  }
  return mapped;
}

export function mentionsInstance(sections: Sections, name: string): boolean {
  const keys = sections.get("instance")?.entries.map(({ key }) => key.toLowerCase()) ?? [];
  return [...sections.keys(), ...keys].some((key) => key.startsWith(`${name.toLowerCase()}.`));
}
