import { rememberedStore } from "../ui/store";

/** The name under which this browser's commands and acknowledgements are logged. */
export const operatorName = rememberedStore("operator", "");

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

type Query = Readonly<Record<string, string | number | boolean | undefined>>;

export function apiUrl(path: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));
  return `/api/${path}${given.length > 0 ? `?${new URLSearchParams(given)}` : ""}`;
}

/** Never retries: whether a lost request was carried out is for the operator to judge. */
async function request<Answer>(method: string, url: string, body?: object): Promise<Answer> {
  const response = await fetch(url, {
    method,
    headers: {
      "x-umbilical-user": encodeURIComponent(operatorName.get()),
      ...(body && { "content-type": "application/json" }),
    },
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new ApiError(
      `The station did not answer.${method === "GET" ? "" : " It may or may not have got the request."}`,
      0,
    );
  });
  const isJson = response.headers.get("content-type")?.includes("json");
  const answer: unknown = isJson ? await response.json() : await response.text();
  if (!response.ok) throw new ApiError((answer as { error?: string }).error ?? response.statusText, response.status);
  return answer as Answer;
}

export const api = {
  get: <Answer>(path: string, query?: Query): Promise<Answer> => request("GET", apiUrl(path, query)),
  post: <Answer>(path: string, body: object = {}): Promise<Answer> => request("POST", apiUrl(path), body),
  put: <Answer>(path: string, body: object): Promise<Answer> => request("PUT", apiUrl(path), body),
  delete: <Answer>(path: string, query?: Query): Promise<Answer> => request("DELETE", apiUrl(path, query)),
};

/** A name as one part of a route's path. */
export const part = encodeURIComponent;
