import type { MailAction } from "./monitor-definition.js";

const PATIENCE = 15_000;
const IMPLICIT_TLS_PORT = 465;

export async function sendMail(action: MailAction, subject: string, text: string): Promise<void> {
  const { host, port, tls, user, passwordVariable, from, to } = action;
  const { createTransport } = await import("nodemailer");
  const transport = createTransport({
    host,
    port,
    secure: port === IMPLICIT_TLS_PORT && tls !== "Off",
    ignoreTLS: tls === "Off",
    requireTLS: tls === "Required" || (!!user && tls !== "Off"),
    // Encryption that nobody asked for is still better than none, so a relay's home-made certificate will do.
    tls: { rejectUnauthorized: tls === "Required" || !!user },
    auth: user ? { user, pass: process.env[passwordVariable ?? ""] ?? "" } : undefined,
    connectionTimeout: PATIENCE,
    greetingTimeout: PATIENCE,
    socketTimeout: 2 * PATIENCE,
  });
  const oneLine = (header: string): string => header.replace(/\s+/g, " ");
  const { rejected } = await transport.sendMail({
    from: oneLine(from),
    to: to.map(oneLine),
    subject: oneLine(subject),
    text,
  });
  if (rejected.length > 0) throw new Error(`the server refused ${rejected.join(", ")}`);
}

/** Allows so many things in a period, which starts with the first of them. */
export class Quota {
  private periodStart = -Infinity;
  private used = 0;

  constructor(
    private readonly amount: number,
    private readonly period: number,
  ) {}

  take(now: number = performance.now()): boolean {
    if (now - this.periodStart >= this.period) {
      this.periodStart = now;
      this.used = 0;
    }
    return this.used++ < this.amount;
  }
}
