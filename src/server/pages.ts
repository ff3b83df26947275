import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance } from "fastify";
import { packageFile } from "../files/package-files.js";

/** Nothing but our own files may load, and only styles that carry the page's nonce may be added. */
export function contentSecurityPolicy(nonce?: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self'${nonce ? ` 'nonce-${nonce}'` : ""}`,
    "img-src 'self' data: blob:",
    "font-src 'self'",
    "media-src 'self'",
    "connect-src 'self'",
    // Saving a screen as PNG resolves the fonts' addresses through a base element.
    "base-uri 'self'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

export const SIGN_IN_PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark">
<title>Umbilical</title><h1>Umbilical</h1>
<p>This station needs a token. Open the address that it printed at its start, or enter the token.</p>
<form action="/"><label>Token <input name="token" type="password" size="40" autofocus></label> <button>Open</button></form></html>`;

/** Serves the built browser app. */
export async function servePages(app: FastifyInstance): Promise<void> {
  await app.register(fastifyStatic, {
    root: packageFile("dist", "web", "assets"),
    prefix: "/assets/",
    maxAge: "1y",
    immutable: true,
  });
  app.get("/", async (_, reply) => {
    const nonce = randomBytes(16).toString("base64");
    const page = await readFile(packageFile("dist", "web", "index.html"), "utf8");
    return reply
      .header("content-security-policy", contentSecurityPolicy(nonce))
      .type("text/html; charset=utf-8")
      .send(page.replaceAll("STYLE_NONCE", nonce));
  });
}
