import { once } from "node:events";
import { WebSocket } from "ws";
import { FLOAT_ITEMS } from "./live-project.js";

/** What a browser with a screen of ten values and a plot asks for. */
const SUBSCRIPTIONS: readonly (readonly [topic: string, params?: object])[] = [
  ...["status", "clock", "alarms", "recorder", "batches", "desktop", "dialogs", "cues", "messages"].map(
    (topic) => [topic] as const,
  ),
  ["screen", { file: "s.scr" }],
  ["values", { sources: FLOAT_ITEMS.map((item) => ({ item })) }],
  ["trace", { source: { item: "Packet.Vx" }, span: 60_000, buckets: 1024 }],
];

export async function subscriber(url: URL): Promise<WebSocket> {
  const client = new WebSocket(`ws://${url.host}/api/live${url.search}`);
  await once(client, "open");
  client.on("message", (message) => {
    if (String(message).includes('"error":"')) throw new Error(String(message));
    client.send('{"op":"ack"}');
  });
  for (const [id, [topic, params]] of SUBSCRIPTIONS.entries())
    client.send(JSON.stringify({ op: "subscribe", id, topic, params }));
  return client;
}
