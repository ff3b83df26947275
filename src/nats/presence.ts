import { randomUUID } from "node:crypto";
import type { Session } from "./broker.js";
import { subjectsOf } from "./subjects.js";

const PATIENCE = 1000;

/** Keeps a second station from publishing, or taking commands, under a name that is in use. */
export class Presence {
  /** It stays out until an operator says otherwise, or it would take the name whenever the owner reconnects. */
  isRefused = false;
  private readonly id = randomUUID();

  constructor(private readonly name: string) {}

  /** Answers for the name until the session ends. Throws if another station does. */
  async claim({ connection }: Session): Promise<void> {
    if (!this.isRefused) {
      const { presence } = subjectsOf(this.name);
      const answering = connection.subscribe(presence, {
        callback: (error, message) => void (error || connection.isClosed() || message.respond(this.id)),
      });
      const rival = await connection.request(presence, "", { timeout: PATIENCE }).catch(() => undefined);
      this.isRefused = !!rival && rival.string() !== this.id;
      if (this.isRefused) answering.unsubscribe();
    }
    if (this.isRefused) throw new Error(`another station is called ${this.name}; stop one, then connect again`);
  }
}
