import { parse } from "csv-parse/sync";
import { type Diagnostics, InputError, type Place, quoted, startOf } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";
import { NoDatabaseError } from "./database.js";

/** Each column, with its headings in lower case and without spaces or signs. */
const HEADINGS = {
  name: "name item itemname field fieldname mnemonic parameter parametername",
  type: "type datatype",
  bits: "bits bitlength lengthinbits lengthbits sizeinbits sizebits bitsize numbits",
  offset: "offset bitoffset offsetbits offsetinbits",
  byteOffset: "byteoffset offsetbytes startbyte",
  count: "count elements",
  order: "byteorder endian endianness",
  unit: "unit units",
  description: "description shortdescription comment",
  coefficients: "coefficients coeffs polynomial",
  packet: "packet packetname block",
  apid: "apid",
} as const;
export type Column = keyof typeof HEADINGS | `c${number}`;

const DELIMITERS = [",", ";", "\t", "|"];
const MOST_TITLE_LINES = 50;

export class Row {
  constructor(
    readonly place: Place,
    private readonly cells: ReadonlyMap<Column, string>,
    /** Spreadsheets that write `0,5` set cells apart by something else. */
    readonly hasDecimalComma: boolean,
  ) {}

  get columns(): Column[] {
    return [...this.cells.keys()];
  }

  text(column: Column): string | undefined {
    const text = this.cells.get(column) ?? "";
    return /^([-\u2013\u2014]|n\/a|)$/i.test(text) ? undefined : text;
  }

  whole(column: Column): number | undefined {
    const text = this.text(column);
    if (text === undefined) return undefined;
    // 1.000 may be one or a thousand.
    const value = /^\d{1,3}[.,]\d{3}$/.test(text) ? NaN : this.number(text.replace(/(?<=\d) (?=\d{3})/g, ""));
    return Number.isSafeInteger(value) && value >= 0
      ? value
      : this.fail(`${column} must be a plain whole number, not ${quoted(text)}`);
  }

  number(text: string): number {
    const plain = text.normalize("NFKC").replaceAll("\u2212", "-");
    if (!this.hasDecimalComma && /^[-+]?[1-9]\d{0,2},\d{3}$/.test(plain))
      this.fail(`${quoted(text)} may have a decimal comma or a thousands mark; write it with neither`);
    const value = Number(plain.replace(",", "."));
    return Number.isFinite(value) && plain !== "" ? value : this.fail(`${quoted(text)} is not a number`);
  }

  fail(message: string): never {
    throw new InputError(message, this.place);
  }
}

function folded(heading: string): string {
  return heading.toLowerCase().replace(/[^a-z\d]/g, "");
}

function columnOf(heading: string): Column | undefined {
  const power = /^(?:c|coeff?|coefficient)(\d{1,2})$/.exec(folded(heading))?.[1];
  const named = Object.entries(HEADINGS).find(([, names]) => names.split(" ").includes(folded(heading)))?.[0];
  return power ? `c${Number(power)}` : (named as Column | undefined);
}

/** Spreadsheets keep text as text by `="..."` or an apostrophe. */
function cleaned(cell: string): string {
  return cell
    .replace(/\s+/g, " ")
    .replace(/\p{Cf}/gu, "")
    .trim()
    .replace(/^="(.*)"$/, "$1")
    .replace(/^'/, "");
}

/** The rows below the line of headings, which may follow a title. Empty rows and comments are left out. */
export function readTable(source: SourceText, diagnostics: Diagnostics): { headings: string[]; rows: Row[] } {
  const start = findHeadings(source);
  const placeOf = (line: number): Place => ({ file: source.file, line: start.line + line, column: 1 });
  const { delimiter } = start;
  let records: { record: string[]; info: { lines: number } }[];
  try {
    const options = {
      delimiter,
      record_delimiter: "\n",
      relax_quotes: true,
      relax_column_count: true,
      ltrim: delimiter !== "\t",
    };
    records = parse(source.text.slice(start.offset), { ...options, info: true }) as unknown as typeof records;
  } catch (error) {
    const { message, lines = 1 } = error as Error & { lines?: number };
    throw new InputError(`this is not sound CSV: ${message.replace(/ at line \d+.*/, "")}`, placeOf(lines));
  }
  const headings = records[0]?.record.map(cleaned) ?? [];
  const columns = headings.map(columnOf);
  for (const [index, heading] of headings.entries()) {
    if (columns[index] && columns.indexOf(columns[index]) < index)
      throw new InputError(`two columns give the ${columns[index]}`, placeOf(1));
    if (/^(scale|gain|slope|factor|scalefactor)$/.test(folded(heading)))
      throw new InputError(
        `give a calibration in the columns c0 and c1, not ${quoted(heading)}; offset is a position in bits`,
        placeOf(1),
      );
    if (heading && !columns[index])
      diagnostics.warning(placeOf(1), `the column ${quoted(heading)} has no meaning here, and is ignored`);
  }
  const rows = records.slice(1).flatMap(({ record }, index) => {
    const cells = record.map(cleaned);
    const place = placeOf((records[index]?.info.lines ?? 0) + 1);
    if (cells.every((cell) => cell === "") || /^(#|\/\/)/.test(cells[0] ?? "") || cells.join() === headings.join())
      return [];
    if (cells.slice(headings.length).some(Boolean))
      throw new InputError(
        `this row has more cells than there are headings; put a cell with ${quoted(delimiter)} in quotes`,
        place,
      );
    const byColumn = new Map(columns.flatMap((column, at) => (column ? [[column, cells[at] ?? ""] as const] : [])));
    return new Row(place, byColumn, delimiter !== ",");
  });
  return { headings: headings.map(folded), rows };
}

function findHeadings(source: SourceText): { offset: number; line: number; delimiter: string } {
  let line = 0;
  for (const { text, offset } of source.lines()) {
    const delimiter = DELIMITERS.find((mark) => {
      const columns = text.split(mark).map(columnOf);
      return columns.includes("name") && columns.includes("type");
    });
    if (delimiter) return { offset, line, delimiter };
    if (++line > MOST_TITLE_LINES) break;
  }
  throw new NoDatabaseError("a packet table needs a line with the headings name, type and bits", startOf(source.file));
}
