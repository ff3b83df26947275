import { parse } from "node:path";
import {
  type ByteOrder,
  type Cursor,
  cursorAfter,
  type Item,
  type ItemType,
  LARGEST_BLOCK,
  WIDEST_ITEM,
} from "../blocks/definition.js";
import { ARRIVED_SIZE } from "../blocks/rule.js";
import { IDLE_APID } from "../blocks/space-packet.js";
import { type Diagnostics, InputError, quoted, startOf } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";
import { didYouMean } from "../files/suggest.js";
import {
  type Database,
  type DatabaseBlock,
  type DatabaseItem,
  MOST_DATA_BITS,
  startsWithPacketHeader,
} from "./database.js";
import { freeName, legalName } from "./names.js";
import { type Row, readTable } from "./table-cells.js";

type Kind = ItemType | "text" | "bytes" | "spare";

const KINDS = new Map(
  Object.entries({
    unsigned: "uint unsigned u bool boolean",
    signed: "int signed sint i",
    float: "float f real double",
    text: "str string text char ascii",
    bytes: "bytes binary",
    spare: "fill spare pad padding",
  }).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind as Kind] as const)),
);
const HEADER = { VERSION: 3, TYPE: 1, SEC_HDR_FLG: 1, PKT_APID: 11, SEQ_FLGS: 2, SRC_SEQ_CTR: 14, PKT_LEN: 16 };
const HEADER_BITS = 48;

/** Reads a spreadsheet's table with a row for each item. A block with any error is left out. */
export function parsePacketTable(source: SourceText, diagnostics: Diagnostics): Database {
  const { headings, rows } = readTable(source, diagnostics);
  const byPacket = new Map<string, Row[]>();
  let packet = parse(source.file).name;
  for (const row of rows) {
    // A merged cell is saved in its first row only.
    packet = row.text("packet") ?? packet;
    if (row.text("name") ?? row.text("type") ?? row.text("bits") ?? row.text("apid"))
      byPacket.get(packet)?.push(row) ?? byPacket.set(packet, [row]);
  }
  if (byPacket.size === 0) throw new InputError("this table has no row below its headings", startOf(source.file));
  const blocks = [...byPacket].flatMap(([name, own]) => {
    const errorsBefore = diagnostics.errorCount;
    const block = diagnostics.attempt(startOf(source.file), () =>
      blockOf(legalName(name), own, headings.includes("bitlength"), diagnostics),
    );
    return block && diagnostics.errorCount === errorsBefore ? block : [];
  });
  return { file: source.file, blocks, commands: [] };
}

/** The tables of CCSDSPy, which have a `bit_length`, leave out the primary header; so may any that gives an APID. */
function blockOf(name: string, rows: readonly Row[], isOfCcsdsPy: boolean, diagnostics: Diagnostics): DatabaseBlock {
  const place = rows[0]?.place ?? startOf("");
  const [apid, another] = new Set(rows.flatMap((row) => row.whole("apid") ?? []));
  if (another !== undefined || (apid ?? 0) > IDLE_APID)
    throw new InputError(`${name} needs one APID, from 0 to ${IDLE_APID}`, place);
  const itemRows = rows.filter((row) => row.text("name") ?? row.text("type") ?? row.text("bits"));
  const plain = layOut(itemRows, [], diagnostics);
  const coversHeader =
    startsWithPacketHeader(plain.items) || itemRows.some((row) => (positionOf(row) ?? HEADER_BITS) < HEADER_BITS);
  const addsHeader = !coversHeader && (isOfCcsdsPy || apid !== undefined);
  let position = 0;
  const header = Object.entries(HEADER).map(([field, bits]): DatabaseItem => {
    position += bits;
    return {
      name: field,
      position: position - bits,
      bits,
      order: "big",
      type: "unsigned",
      count: 1,
      isArray: false,
      gap: 0,
      place,
    };
  });
  const { items, end } = addsHeader ? layOut(itemRows, header, diagnostics) : plain;
  const field = items.find((item) => item.position === 5 && item.bits === 11);
  if (apid !== undefined && !field)
    throw new InputError(`${name} has an APID, but no item for it of 11 bits at offset 5`, place);
  const when = apid === undefined ? undefined : `${field?.name} == ${apid}`;
  return { name, traits: { isPacket: startsWithPacketHeader(items) || undefined, when }, items, end, place };
}

function positionOf(row: Row): number | undefined {
  const [byte, bit] = [row.whole("byteOffset"), row.whole("offset")];
  if (byte !== undefined && bit !== undefined && bit > 7 && bit >> 3 !== byte)
    row.fail("the offsets in bytes and in bits disagree");
  return byte === undefined ? bit : 8 * byte + ((bit ?? 0) % 8);
}

function layOut(
  rows: readonly Row[],
  header: readonly DatabaseItem[],
  diagnostics: Diagnostics,
): Pick<DatabaseBlock, "items" | "end"> {
  const items = new Map(header.map((item) => [item.name, item]));
  let cursor: Cursor = { position: header.length > 0 ? HEADER_BITS : 0 };
  let end = cursor;
  let expanding: DatabaseItem | undefined;
  for (const row of rows) {
    diagnostics.attempt(row.place, () => {
      const position = positionOf(row);
      const start = position === undefined ? cursor : { position };
      const { expands, isSpare, ...form } = formOf(row, items);
      if (expanding && form.countRule) row.fail(`nothing after ${expanding.name} may vary in size`);
      const name = freeName(
        legalName(row.text("name") ?? (isSpare ? "Spare" : row.fail("this row needs a name"))),
        items,
      );
      const meaning = { formula: formulaOf(row) };
      const item = {
        ...form,
        ...start,
        name,
        gap: 0,
        unit: row.text("unit"),
        description: row.text("description"),
        meaning,
        place: row.place,
      };
      if (item.order === "little" && (item.position % 8 !== 0 || item.bits % 8 !== 0))
        row.fail("a little-endian item must fill whole bytes");
      cursor = cursorAfter(item);
      if (cursor.position > 8 * LARGEST_BLOCK)
        row.fail(`this row lies past the limit of ${LARGEST_BLOCK / 2 ** 20} MB`);
      if (!isSpare || item.countRule) items.set(name, item);
      if (expands) expanding = item;
      if (cursor.after !== undefined || cursor.position > end.position) end = cursor;
    });
  }
  if (expanding) {
    const { name, bits, count, after, place } = expanding;
    if (after !== undefined) throw new InputError(`nothing ahead of ${name} may vary in size`, place);
    items.set(name, { ...expanding, countRule: `(${ARRIVED_SIZE} * 8 - ${end.position - count * bits}) / ${bits}` });
  }
  return { items: [...items.values()], end };
}

type Form = Pick<Item, "bits" | "type" | "order" | "count" | "isArray" | "isText" | "countRule"> & {
  expands?: boolean;
  isSpare: boolean;
};

/** A type is a word, perhaps with its bits as in `uint16_t`, and perhaps with a shape as in `uint(4, 2)`. */
function formOf(row: Row, earlier: ReadonlyMap<string, Item>): Form {
  const written = row.text("type") ?? row.fail("this row needs a type");
  const [, word = "", width, shape = row.text("count")] =
    /^([a-z]+)(?: ?int(?:eger)?|eger)? ?(\d+)?(?:_t)? ?(?:[([](.+)[)\]])?$/i.exec(written) ?? [];
  const kind =
    KINDS.get(word.toLowerCase().replace(/(?<=int)eger$/, "")) ??
    row.fail(
      `the type is uint, int, float, str, bytes or fill, not ${quoted(written)}${didYouMean(written, KINDS.keys())}`,
    );
  const bits = row.whole("bits") ?? (width ? Number(width) : row.fail("this row needs its number of bits"));
  if (bits === 0 || (width && Number(width) !== bits)) row.fail(`${written} cannot have ${bits} bits`);
  if (kind === "float" && bits !== 32 && bits !== 64) row.fail(`a float has 32 or 64 bits, not ${bits}`);
  const isRun = kind === "text" || kind === "bytes" || bits > WIDEST_ITEM;
  const unit = !isRun
    ? bits
    : bits % 8 === 0
      ? 8
      : kind === "spare"
        ? 1
        : row.fail(`${written} must fill whole bytes here`);
  const type = isRun || kind === "spare" ? "unsigned" : kind;
  const form = {
    bits: unit,
    type,
    order: orderOf(row, unit),
    isText: kind === "text" || undefined,
    isSpare: kind === "spare",
  } as const;
  const sizes =
    shape
      ?.split(/[,x;]/i)
      .filter((size) => size.trim())
      .map(Number) ?? [];
  if (sizes.every((size) => Number.isInteger(size) && size > 0)) {
    const count = sizes.reduce((product, size) => product * size, bits / unit);
    return { ...form, count, isArray: isRun || count > 1 };
  }
  const most = Math.floor(MOST_DATA_BITS / unit);
  // Its rule is known only when the rows after it are.
  if (shape?.trim().toLowerCase() === "expand")
    return { ...form, count: most, isArray: true, countRule: "0", expands: true };
  const counter = earlier.get(legalName(shape ?? ""));
  if (!counter || counter.isArray)
    row.fail(`an array's size is a number, expand or an earlier item, not ${quoted(shape ?? "")}`);
  const count = Math.min(most, ((2 ** counter.bits - 1) * bits) / unit);
  return {
    ...form,
    count,
    isArray: true,
    countRule: bits === unit ? counter.name : `${counter.name} * ${bits / unit}`,
  };
}

function orderOf(row: Row, bits: number): ByteOrder {
  const written = row.text("order") ?? "big";
  if (/^(big|be|msb|mot)/i.test(written)) return "big";
  if (!/^(little|le|lsb|intel)/i.test(written)) row.fail(`the byte order is big or little, not ${quoted(written)}`);
  return bits > 8 ? "little" : "big";
}

/** From the constant term up: in the columns c0, c1 and so on, or all in one cell. */
function formulaOf(row: Row): string | undefined {
  const list = row
    .text("coefficients")
    ?.replace(/^[[({]|[\])}]$/g, "")
    .trim();
  const separator = row.hasDecimalComma || /[;|]/.test(list ?? "") ? /,?[\s;|]+/ : /[\s,]+/;
  const terms: (string | undefined)[] = list?.split(separator) ?? [];
  if (terms.length === 1 && list?.includes(","))
    row.fail(`${quoted(list)} may be one number or two; put a space between coefficients`);
  for (const column of row.columns.filter((name) => /^c\d+$/.test(name) && row.text(name))) {
    if (list) row.fail(`give either coefficients or ${column}`);
    terms[Number(column.slice(1))] = row.text(column);
  }
  const numbers = Array.from(terms, (term) => (term === undefined ? 0 : row.number(term)));
  while (numbers.length > 2 && numbers.at(-1) === 0) numbers.pop();
  return numbers.some(Boolean) ? `fPolynomial([${numbers.join(", ")}], Raw)` : undefined;
}
