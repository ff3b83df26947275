import { extname } from "node:path";
import { parseBlockFile } from "../blocks/blk-file.js";
import type { NamedFile } from "../config/project-settings.js";
import { displayPath, InputError } from "../files/diagnostics.js";
import { readSource } from "../files/source-text.js";
import type { Definitions } from "./definitions.js";

/** One kind of file that a project can name. */
export interface FileType {
  readonly label: string;
  readonly extensions: readonly string[];
  /** Files that define blocks are read before those that refer to them. */
  readonly definesBlocks?: boolean;
  /** Reads and checks the file, and adds what it defines. Never runs anything. */
  read(file: string, definitions: Definitions): void | Promise<void>;
}

const BLOCK_FILE: FileType = {
  label: "Block definitions",
  extensions: [".blk"],
  definesBlocks: true,
  read: (file, { catalog, diagnostics }) => catalog.define(parseBlockFile(readSource(file), diagnostics), diagnostics),
};

export const FILE_TYPES: readonly FileType[] = [BLOCK_FILE];

export function fileTypeOf(file: string): FileType | undefined {
  return FILE_TYPES.find(({ extensions }) => extensions.includes(extname(file).toLowerCase()));
}

/** Reads files, those that define blocks first. `blockFiles` are block definitions whatever their names. */
export async function readFiles(
  definitions: Definitions,
  files: readonly NamedFile[],
  blockFiles: readonly NamedFile[] = [],
): Promise<void> {
  const typed = [
    ...blockFiles.map((file) => ({ ...file, type: fileTypeOf(file.path) ?? BLOCK_FILE })),
    ...files
      .filter(({ path }) => !blockFiles.some((other) => other.path === path))
      .map((file) => ({ ...file, type: fileTypeOf(file.path) })),
  ];
  for (const { path, place, type } of typed.toSorted(
    (a, b) => Number(!a.type?.definesBlocks) - Number(!b.type?.definesBlocks),
  )) {
    try {
      if (!type)
        throw new InputError(
          `${displayPath(path)} is of no known type (${FILE_TYPES.flatMap((known) => known.extensions).join(" ")})`,
        );
      await type.read(path, definitions);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      definitions.diagnostics.error(error.place ?? place, error.message);
    }
  }
}
