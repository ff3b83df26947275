import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram, type PROGRAMS } from "../../scripts/programs.mjs";

/** For `skipIf`. In CI nothing may be skipped, so there a missing part fails the suite. */
function lacks(what: string, present: boolean): boolean {
  if (present) return false;
  if (process.env.CI) throw new Error(`${what} is missing, and CI skips nothing`);
  console.warn(`Skipped for want of ${what}.`);
  return true;
}

export function lacksProgram(program: keyof typeof PROGRAMS): boolean {
  return lacks(program, findProgram(program) !== undefined);
}

export function lacksDatasets(): boolean {
  return lacks(
    "the data sets in UMBILICAL_DATASETS (see docs/development.md)",
    existsSync(process.env.UMBILICAL_DATASETS ?? ""),
  );
}

export const datasetPath = (...parts: string[]) => join(process.env.UMBILICAL_DATASETS ?? "", ...parts);

/** The rows of a data set's CSV file, none of which has quoted cells. */
export function datasetTable(...parts: string[]): Record<string, string>[] {
  return tableOf(readFileSync(datasetPath(...parts), "utf8"));
}

export function tableOf(csv: string): Record<string, string>[] {
  const [header, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index]])));
}

export const JPSS = ["jpss1-geolocation", "J01_G011_LZ_2021-04-09T00-00-00Z_V01.DAT1"];
export const CODICE = ["imap-codice-hk", "imap_codice_l0_hskp_20100101_v001.pkts"];
export const IDEX = ["imap-idex-waveform", "imap_idex_l0_raw_20230725_v001.pkts"];

export const fixture = (name: string) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
