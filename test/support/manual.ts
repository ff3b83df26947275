import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const DEMO = fileURLToPath(new URL("../../examples/demo", import.meta.url));
export const DOCS = fileURLToPath(new URL("../../docs", import.meta.url));
export const PAGES = readdirSync(DOCS).filter((page) => page.endsWith(".md"));

const EXTENSIONS = { python: "py", test: "test.py", "plug-in": "plug-in.ts" };

/** The fenced examples of these pages, each named as a file. A fence's last word gives its kind. */
export function examplesIn(...pages: string[]) {
  return PAGES.filter((page) => pages.includes(page)).flatMap((page) =>
    [...readFileSync(join(DOCS, page), "utf8").matchAll(/^```(?:\w+ )?([\w-]*)\n(.*?)^```$/gms)].map(
      ([, kind, text], index) => ({
        name: `${page.replace(/\.md$/, "").replaceAll("-", "_")}_${index + 1}.${EXTENSIONS[kind] ?? (kind || "text")}`,
        text,
      }),
    ),
  );
}
