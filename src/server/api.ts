import * as alarms from "./features/alarms.js";
import * as blocks from "./features/blocks.js";
import * as commands from "./features/commands.js";
import * as definitions from "./features/definitions.js";
import * as desktop from "./features/desktop.js";
import * as dialogs from "./features/dialogs.js";
import * as tables from "./features/export.js";
import * as files from "./features/files.js";
import * as links from "./features/links.js";
import * as messages from "./features/messages.js";
import * as operations from "./features/operations.js";
import * as python from "./features/python.js";
import * as recorder from "./features/recorder.js";
import * as status from "./features/status.js";
import * as values from "./features/values.js";
import { openApiDocument } from "./openapi.js";
import { type Route, route } from "./route.js";

export const TOPICS = {
  ...status.topics,
  ...blocks.topics,
  ...values.topics,
  ...links.topics,
  ...messages.topics,
  ...commands.topics,
  ...python.topics,
  ...dialogs.topics,
  ...alarms.topics,
  ...desktop.topics,
  ...recorder.topics,
  ...tables.topics,
};

export const ROUTES: readonly Route[] = [
  ...status.routes,
  ...operations.routes,
  ...blocks.routes,
  ...values.routes,
  ...links.routes,
  ...messages.routes,
  ...commands.routes,
  ...python.routes,
  ...dialogs.routes,
  ...definitions.routes,
  ...alarms.routes,
  ...desktop.routes,
  ...files.routes,
  ...recorder.routes,
  ...tables.routes,
  route("GET /api/openapi.json", "This API, as an OpenAPI document", {}, () => openApiDocument(ROUTES, TOPICS)),
];
