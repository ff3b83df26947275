import type { AddressInfo } from "node:net";
import { hostname } from "node:os";
import fastifyWebsocket from "@fastify/websocket";
import fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import { hostAndPort } from "../config/addresses.js";
import type { WebSettings } from "../config/web-settings.js";
import { ConflictError, InputError, UnknownNameError } from "../files/diagnostics.js";
import { readUserFile } from "../files/source-text.js";
import { causeOf, errorCode } from "../files/system-errors.js";
import type { RunningStation } from "../station/running-station.js";
import { Access, type Caller, type Role } from "./access.js";
import { ROUTES, TOPICS } from "./api.js";
import { LiveHub } from "./live-hub.js";
import { contentSecurityPolicy, SIGN_IN_PAGE, servePages } from "./pages.js";
import type { Route } from "./route.js";

declare module "fastify" {
  interface FastifyRequest {
    caller: Caller;
  }
  interface FastifyContextConfig {
    operatorOnly?: boolean;
  }
}

export interface WebServer {
  /** The address to open for each role, token included. */
  readonly urls: Readonly<Record<Role, string>>;
  close(): Promise<void>;
}

export const USUAL_PORT = 8170;
const LARGEST_REQUEST = 16 * 2 ** 20;
const LARGEST_SOCKET_MESSAGE = 2 ** 20;

export async function startWebServer(station: RunningStation, settings: WebSettings): Promise<WebServer> {
  const access = new Access(settings);
  const app = createApp(settings);
  // The plug-in's own hook must run first, or the socket of a refused upgrade would be left open.
  await app.register(fastifyWebsocket, { options: { maxPayload: LARGEST_SOCKET_MESSAGE } });
  app.decorateRequest("caller");
  app.addHook("onRequest", async (request, reply) => guard(access, request, reply));
  app.setErrorHandler((error, _, reply) =>
    reply
      .code(statusOf(error))
      .type("application/json")
      .send({ error: causeOf(error) }),
  );
  app.setNotFoundHandler((_, reply) => reply.code(404).send({ error: "there is no such route" }));
  await servePages(app);
  for (const route of ROUTES) addRoute(app, route, station);
  let hub: LiveHub | undefined;
  app.get("/api/live", { websocket: true }, (socket, { caller }) => hub?.attach(socket, caller));

  await listen(app, settings);
  hub = new LiveHub(station, TOPICS);
  const host = ["0.0.0.0", "::"].includes(settings.listen) ? hostname() : settings.listen;
  const base = `${settings.tls ? "https" : "http"}://${hostAndPort(host, (app.server.address() as AddressInfo).port)}`;
  return {
    urls: { operator: `${base}/?token=${access.tokens.operator}`, viewer: `${base}/?token=${access.tokens.viewer}` },
    async close() {
      hub.close();
      await app.close();
    },
  };
}

function createApp({ tls }: WebSettings): FastifyInstance {
  const options = { bodyLimit: LARGEST_REQUEST, forceCloseConnections: true, routerOptions: { maxParamLength: 2048 } };
  if (!tls) return fastify(options);
  try {
    if (!tls.certificate || !tls.key) throw new Error("it needs both Certificate and Key");
    const https = { cert: Buffer.from(readUserFile(tls.certificate)), key: Buffer.from(readUserFile(tls.key)) };
    return fastify({ ...options, https }) as unknown as FastifyInstance;
  } catch (error) {
    throw new InputError(`cannot set up TLS from [Web]: ${causeOf(error)}`);
  }
}

function guard(access: Access, request: FastifyRequest, reply: FastifyReply): FastifyReply | undefined {
  reply.headers({
    "content-security-policy": contentSecurityPolicy(),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
  });
  const caller = access.admit(request.raw);
  const isPage = request.routeOptions.url === "/";
  if ("status" in caller) {
    reply.code(caller.status);
    return isPage && caller.status === 401
      ? reply.type("text/html").send(SIGN_IN_PAGE)
      : reply.send({ error: caller.reason });
  }
  const onlyReads =
    (request.method === "GET" || request.method === "HEAD") && !request.routeOptions.config.operatorOnly;
  if (caller.role !== "operator" && !onlyReads) return reply.code(403).send({ error: "a viewer can only watch" });
  const cookie = isPage && access.cookieFor(request.raw, caller.role);
  if (cookie) reply.header("set-cookie", cookie);
  request.caller = caller;
  return undefined;
}

function addRoute(app: FastifyInstance, { method, path, operatorOnly, handle }: Route, station: RunningStation): void {
  app.route({
    method,
    url: path,
    config: { operatorOnly },
    async handler(request, reply) {
      const { token: _, ...query } = request.query as Record<string, unknown>;
      const body = request.body ?? {};
      if (typeof body !== "object" || Array.isArray(body)) throw new InputError("the body must be a JSON object");
      const input = { ...(method === "POST" || method === "PUT" ? body : query), ...(request.params as object) };
      return (await handle(input, { station, caller: request.caller, reply })) ?? {};
    },
  });
}

function statusOf(error: unknown): number {
  if (error instanceof UnknownNameError) return 404;
  if (error instanceof ConflictError) return 409;
  if (error instanceof InputError) return 400;
  return error instanceof Error && "statusCode" in error && typeof error.statusCode === "number"
    ? error.statusCode
    : 500;
}

async function listen(app: FastifyInstance, { listen: host, port }: WebSettings): Promise<void> {
  // With no port asked for, a second station takes the next one up.
  const candidates = port === undefined ? [...Array.from({ length: 20 }, (_, index) => USUAL_PORT + index), 0] : [port];
  for (const candidate of candidates) {
    try {
      await app.listen({ host, port: candidate });
      return;
    } catch (error) {
      if (errorCode(error) === "EADDRINUSE" && candidate !== candidates.at(-1)) continue;
      throw new InputError(`cannot listen on ${hostAndPort(host, candidate)}: ${causeOf(error)}`);
    }
  }
}
