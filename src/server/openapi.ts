import { z } from "zod";
import { VERSION } from "../files/package-files.js";
import type { Route } from "./route.js";
import type { Topic } from "./topic.js";

function schemaOf(type: z.ZodType): z.core.JSONSchema.JSONSchema {
  const { $schema: _, ...schema } = z.toJSONSchema(type, { io: "input", unrepresentable: "any" });
  return schema;
}

/** The API's description, made from the same schemas that validate its requests. */
export function openApiDocument(routes: readonly Route[], topics: Readonly<Record<string, Topic>>): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, "{$1}");
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operationOf(route) };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Umbilical", version: VERSION },
    components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
    security: [{ token: [] }],
    paths,
    "x-topics": Object.fromEntries(
      Object.entries(topics).map(([name, { summary, params }]) => [name, { summary, params: schemaOf(params) }]),
    ),
  };
}

function operationOf({ method, path, summary, input, operatorOnly }: Route): object {
  const { properties = {}, required = [] } = schemaOf(input);
  const inPath = (name: string): boolean => path.split("/").includes(`:${name}`);
  const hasBody = method === "POST" || method === "PUT";
  const members = Object.entries(properties);
  const body = members.filter(([name]) => hasBody && !inPath(name));
  const bodySchema = {
    type: "object",
    properties: Object.fromEntries(body),
    required: required.filter((name) => !inPath(name)),
  };
  return {
    summary,
    description: `Needs the ${method === "GET" && !operatorOnly ? "viewer or operator" : "operator"} token.`,
    parameters: members
      .filter(([name]) => !hasBody || inPath(name))
      .map(([name, schema]) => ({
        name,
        in: inPath(name) ? "path" : "query",
        required: required.includes(name),
        schema,
      })),
    ...(body.length > 0 && { requestBody: { content: { "application/json": { schema: bodySchema } } } }),
    responses: { 200: { description: "Done" }, "4XX": { description: 'Refused, with the cause as {"error": "..."}' } },
  };
}
