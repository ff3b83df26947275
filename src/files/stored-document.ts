import { existsSync } from "node:fs";
import type { z } from "zod";
import { writeAtomically } from "./atomic-write.js";
import { InputError, startOf } from "./diagnostics.js";
import { jsonPlace, parseJson } from "./json.js";
import { readSource, type SourceText } from "./source-text.js";

/** Checks a JSON document of ours. Throws, with the line, for anything that is wrong with it. */
export function parseDocument<Content>(
  source: SourceText,
  format: string,
  version: number,
  schema: z.ZodType<Content>,
): Content {
  const parsed = parseJson(source);
  const { format: stated, version: statedVersion, ...content } = (parsed ?? {}) as Record<string, unknown>;
  if (stated !== format) throw new InputError(`this is not a file of the format ${format}`, startOf(source.file));
  if (statedVersion !== version) {
    const cause =
      Number(statedVersion) > version ? "a later release of Umbilical has written it" : `"version" must be ${version}`;
    throw new InputError(
      `this file's version is ${statedVersion ?? "missing"}: ${cause}`,
      jsonPlace(source, ["version"]),
    );
  }
  const { data, error } = schema.safeParse(content, {
    error: ({ input }) => (input === undefined ? "it is missing" : undefined),
  });
  const issue = error?.issues[0];
  if (!issue) return data as Content;
  throw new InputError(
    `${issue.path.join(".")}${issue.path.length > 0 ? ": " : ""}${issue.message}`,
    jsonPlace(source, issue.path),
  );
}

/** Each member, and each element of a member's list, has a line of its own, so that a change is a small diff. */
export function documentText(format: string, version: number, content: object): string {
  const members = Object.entries({ format, version, ...content }).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const isList = Array.isArray(value) && value.length > 0;
    const text = isList
      ? `[\n${value.map((element) => `    ${JSON.stringify(element)}`).join(",\n")}\n  ]`
      : JSON.stringify(value);
    return `  ${JSON.stringify(key)}: ${text}`;
  });
  return `{\n${members.join(",\n")}\n}\n`;
}

/** A small file of settings that the station keeps for itself. */
export class StoredDocument<Content extends object> {
  constructor(
    readonly file: string,
    private readonly format: string,
    private readonly version: number,
    private readonly schema: z.ZodType<Content>,
  ) {}

  read(): Content | undefined {
    return existsSync(this.file)
      ? parseDocument(readSource(this.file), this.format, this.version, this.schema)
      : undefined;
  }

  write(content: Content): void {
    writeAtomically(this.file, documentText(this.format, this.version, content));
  }
}
