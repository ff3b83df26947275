import { existsSync, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { InputError, quoted } from "./diagnostics.js";

/** A longer path is left as it is, for the system to refuse: walking up it would exhaust the stack. */
const LONGEST_PATH = 4096;

/**
 * Finds a path as Windows would: either kind of slash, any letter case. The parts that do not
 * exist keep their spelling, so the result also serves for a file that is about to be made.
 */
export function resolveUserPath(folder: string, path: string): string {
  return matchLetterCase(resolve(folder, path.replaceAll("\\", "/")));
}

function endsWalk(path: string): boolean {
  return dirname(path) === path || path.length > LONGEST_PATH;
}

function matchLetterCase(path: string): string {
  if (existsSync(path) || endsWalk(path)) return path;
  const parent = matchLetterCase(dirname(path));
  const name = basename(path);
  const names = namesIn(parent);
  const folded = name.normalize().toLowerCase();
  const match = names.includes(name) ? name : names.find((other) => other.normalize().toLowerCase() === folded);
  return join(parent, match ?? name);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Looks in each folder in turn. A path found in none is taken from the first. */
export function findUserPath(folders: readonly [string, ...string[]], path: string): string {
  const candidates = folders.map((folder) => resolveUserPath(folder, path));
  return candidates.find((candidate) => existsSync(candidate)) ?? resolveUserPath(folders[0], path);
}

/** The same text for every spelling of one file, links followed as far as they exist. */
export function canonicalPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return endsWalk(path) ? path : join(canonicalPath(dirname(path)), basename(path));
  }
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Resolves a path that came over the network, refusing any that leads out of the project. */
export function confineToProject(root: string, path: string): string {
  const refusal = new InputError(`${quoted(path)} is outside the project`);
  if (path.includes("\0") || path.length > 1024) throw refusal;
  const resolved = canonicalPath(resolveUserPath(root, path));
  if (!isInside(canonicalPath(root), resolved) || passesBrokenLink(resolved)) throw refusal;
  return resolved;
}

/** Unlike Node's `throwIfNoEntry`, this also takes a path that is too long, or that runs through a file. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** A link left in a canonical path has no target yet; writing through it could create one anywhere. */
function passesBrokenLink(path: string): boolean {
  if (existsSync(path) || dirname(path) === path) return false;
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return passesBrokenLink(dirname(path));
  }
}

/** A path as the API and stored documents give it: from the project's root, with forward slashes. */
export function projectPath(root: string, path: string): string {
  return (isInside(root, path) ? relative(root, path) : path).replaceAll(sep, "/");
}
