import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { type Cell, type CellType, exactText, type Field, type TableEncoder, withListsAsText } from "./table.js";

type SchemaElement = ConstructorParameters<typeof ParquetWriter>[0]["schema"][number];

const CELLS_PER_GROUP = 500_000;
const whole = (cell: NonNullable<Cell>): bigint | null =>
  typeof cell === "bigint" || Number.isInteger(cell) ? BigInt(cell) : null;

const COLUMN_TYPES: Readonly<Record<CellType, [Partial<SchemaElement>, (cell: NonNullable<Cell>) => unknown]>> = {
  integer: [{ type: "INT64" }, whole],
  signed64: [{ type: "INT64" }, whole],
  unsigned64: [{ type: "INT64", converted_type: "UINT_64" }, whole],
  real: [{ type: "DOUBLE" }, Number],
  text: [{ type: "BYTE_ARRAY", converted_type: "UTF8" }, (cell) => (typeof cell === "string" ? cell : exactText(cell))],
  time: [{ type: "INT64", converted_type: "TIMESTAMP_MICROS" }, (cell) => BigInt(Math.round(1000 * Number(cell)))],
};

/** Hands its bytes out as it goes, while its offset goes on counting, as the file's footer needs. */
class DrainedWriter extends ByteWriter {
  drain(): Uint8Array {
    const bytes = new Uint8Array(this.buffer.slice(0, this.index));
    this.index = 0;
    return bytes;
  }
}

/** An array takes one column for each element, as in CSV. */
export function parquetEncoder(given: readonly Field[]): TableEncoder {
  const fields = withListsAsText(given);
  const columns = fields.map(({ name, indices, type }) =>
    (indices?.map((index) => `${name}[${index}]`) ?? [name]).map((heading) => ({
      name: heading,
      type,
      data: [] as unknown[],
    })),
  );
  const flat = columns.flat();
  const schema: SchemaElement[] = [
    { name: "root", num_children: flat.length },
    ...flat.map(({ name, type }): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...COLUMN_TYPES[type][0] })),
  ];
  const writer = new DrainedWriter();
  const parquet = new ParquetWriter({ writer, schema });
  let rowCount = 0;
  const flush = (): Uint8Array => {
    if (rowCount > 0)
      parquet.write({
        columnData: flat.map(({ name, data }) => ({ name, data: data.splice(0) })),
        rowGroupSize: rowCount,
      });
    rowCount = 0;
    return writer.drain();
  };
  return {
    begin: () => writer.drain(),
    rows(samples) {
      for (const [index, field] of fields.entries()) {
        const convert = COLUMN_TYPES[field.type][1];
        for (const sample of samples) {
          const content = field.read(sample);
          for (const [position, { data }] of (columns[index] ?? []).entries()) {
            const cell = typeof content === "object" ? content[position] : content;
            data.push(cell === undefined ? null : convert(cell));
          }
        }
      }
      rowCount += samples.length;
      return rowCount * flat.length < CELLS_PER_GROUP ? "" : flush();
    },
    end() {
      const last = flush();
      parquet.finish();
      return Buffer.concat([last, writer.drain()]);
    },
  };
}
