import { viewOf } from "../blocks/bytes.js";
import { FileWriter } from "./file-writer.js";
import { BLOCK_HEADER, blockHeader, fileHeader, RESERVED, RESERVED_PREFIX, statedLength } from "./format.js";
import type { Recording } from "./recording.js";
import { RecordingFile } from "./recording-file.js";

/** Copies every sound record to a new file, with one header ahead of each block's first body. */
export async function recover({ path, index }: Recording, output: string): Promise<void> {
  const { project = "", created = 0 } = index.header ?? {};
  const writer = await FileWriter.create(output, fileHeader(project, created), /\.gz$/i.test(output));
  const file = new RecordingFile(path, index);
  const reservedNames = new Map(Object.entries(RESERVED).map(([name, id]) => [Number(id), RESERVED_PREFIX + name]));
  const introduced = new Set<number>();
  try {
    for (const { records } of file.pieces()) {
      const view = viewOf(records);
      const parts: Buffer[] = [];
      let copied = 0;
      for (let at = 0; at < records.length; at += statedLength(view, at)) {
        const id = view.getUint16(at + 2, true);
        const isHeader = view.getUint16(at, true) === BLOCK_HEADER;
        if (!isHeader && introduced.has(id)) continue;
        parts.push(records.subarray(copied, at));
        copied = isHeader ? at + statedLength(view, at) : at;
        if (isHeader) continue;
        introduced.add(id);
        parts.push(blockHeader(id, index.blocks[id]?.name ?? reservedNames.get(id) ?? `Unknown${id}`));
      }
      await writer.write(Buffer.concat([...parts, records.subarray(copied)]));
    }
    await writer.close();
  } catch (error) {
    await writer.discard();
    throw error;
  } finally {
    file.close();
  }
}
