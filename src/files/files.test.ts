import { readdirSync, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { folderWith } from "../../test/support/folders.js";
import { writeAtomically } from "./atomic-write.js";
import { Diagnostics, startOf } from "./diagnostics.js";
import { decodeText, encodeText } from "./encoding.js";
import { canonicalPath, confineToProject, resolveUserPath } from "./paths.js";
import { LARGEST_TEXT_FILE, readSource, SourceText } from "./source-text.js";

describe("reading a user's text file", () => {
  const text = "Temp in °C – 5 €\nsecond line\n";

  it.each([
    ["utf-8", false],
    ["utf-8", true],
    ["utf-16le", true],
    ["utf-16le", false],
    ["utf-16be", true],
    ["utf-16be", false],
    ["utf-32le", true],
    ["windows-1252", false],
  ])("gives the same text for %s (mark: %s) with Windows line ends", (charset, addBOM) => {
    const folder = folderWith({ a: iconv.encode(`${text.replaceAll("\n", "\r\n")}\x1a`, charset, { addBOM }) });
    expect(readSource(join(folder, "a")).text).toBe(text);
  });

  it("reads an empty file", () => {
    expect(readSource(join(folderWith({ a: "" }), "a")).text).toBe("");
  });

  it("refuses a missing file, a folder, a binary file and one past the size limit", () => {
    const folder = folderWith({ binary: Uint8Array.of(1, 2, 3, 0, 5, 6, 7, 8), huge: "" });
    truncateSync(join(folder, "huge"), LARGEST_TEXT_FILE + 1);
    expect(() => readSource(join(folder, "absent"))).toThrow("no such file");
    expect(() => readSource(folder)).toThrow("it is a folder");
    expect(() => readSource(join(folder, "binary"))).toThrow("binary file");
    expect(() => readSource(join(folder, "huge"))).toThrow("larger than 64 MB");
  });

  it("turns an offset into a line and a column", () => {
    expect(new SourceText("f", "ab\r\ncd\ref").place(7)).toEqual({ file: "f", line: 3, column: 2 });
  });

  it("keeps characters that the file's old encoding lacks", () => {
    expect(decodeText(encodeText("Ω", { charset: "windows-1252", byteOrderMark: false }))).toBe("Ω");
  });
});

describe("paths", () => {
  it("follows backslashes and any letter case, and keeps the spelling of what is new", () => {
    const folder = folderWith({ "Common/Hk.blk": "" });
    expect(resolveUserPath(folder, "COMMON\\hk.BLK").toLowerCase()).toBe(join(folder, "common/hk.blk").toLowerCase());
    expect(readFileSync(resolveUserPath(folder, "COMMON\\hk.BLK"), "utf8")).toBe("");
    expect(resolveUserPath(folder, "Common\\New.txt")).toBe(join(folder, "Common", "New.txt"));
  });

  it("leaves a path of endless depth as it is", () => {
    const [folder, deep] = [folderWith(), `${"a/".repeat(50_000)}b`];
    expect(canonicalPath(resolveUserPath(folder, deep))).toBe(join(folder, deep));
  });

  it("confines a path to the project, through symbolic links too", () => {
    const folder = folderWith({ "project/a.txt": "", "outside/b.txt": "" });
    const root = join(folder, "project");
    symlinkSync(join(folder, "outside"), join(root, "door"));
    symlinkSync(join(folder, "outside", "new.txt"), join(root, "broken"));
    expect(confineToProject(root, "new/b.txt")).toBe(join(root, "new", "b.txt"));
    for (const path of ["../outside/b.txt", "..\\outside", join(folder, "outside"), "door/b.txt", "door/c", "broken"]) {
      expect(() => confineToProject(root, path), path).toThrow("outside the project");
    }
  });
});

it("writes a file atomically and leaves no draft behind", () => {
  const folder = folderWith({ a: "old" });
  writeAtomically(join(folder, "a"), "new");
  expect(readFileSync(join(folder, "a"), "utf8")).toBe("new");
  expect(readdirSync(folder)).toEqual(["a"]);
});

it("lists a repeated diagnostic once and cuts a flood short", () => {
  const diagnostics = new Diagnostics();
  for (let line = 1; line <= 2000; line++) diagnostics.error({ ...startOf("f"), line: line >> 1 }, "bad");
  expect(diagnostics.all).toHaveLength(201);
  expect(diagnostics.all.at(-1)?.message).toContain("the rest are not listed");
});
