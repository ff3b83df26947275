import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

/** How a text file was saved, so that it can be written back the same way. */
export interface TextEncoding {
  readonly charset: "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "windows-1252";
  readonly byteOrderMark: boolean;
}

// The UTF-32LE mark starts with the UTF-16LE one, so it is tried first.
const MARKS: ReadonlyArray<readonly [TextEncoding["charset"], readonly number[]]> = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

export function detectEncoding(bytes: Uint8Array): TextEncoding {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return { charset: marked[0], byteOrderMark: true };
  return { charset: unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : "windows-1252"), byteOrderMark: false };
}

/** Mostly-ASCII text in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const pairs = Math.min(bytes.length >> 1, 512);
  let evenZeros = 0;
  let oddZeros = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) evenZeros++;
    if (bytes[2 * pair + 1] === 0) oddZeros++;
  }
  if (oddZeros > pairs / 2 && evenZeros <= pairs / 10) return "utf-16le";
  if (evenZeros > pairs / 2 && oddZeros <= pairs / 10) return "utf-16be";
  return undefined;
}

export function decodeText(bytes: Uint8Array, encoding: TextEncoding = detectEncoding(bytes)): string {
  return iconv.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), encoding.charset);
}

/** Like `decodeText`, but UTF-8 with a stray byte in it, as pasting leaves, keeps its other letters. */
export function decodeFile(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  if (encoding.charset !== "windows-1252") return decodeText(bytes, encoding);
  const characters = Buffer.from(bytes).toString("latin1");
  const runs = characters.match(/[\x80-\xff]+/g) ?? [];
  const soundRuns = runs.filter((run) => isUtf8(Buffer.from(run, "latin1"))).length;
  if (2 * soundRuns < runs.length) return decodeText(bytes, encoding);
  return characters.replace(/[\x80-\xff]+/g, (run) => decodeBytes(Buffer.from(run, "latin1")));
}

/** Falls back to UTF-8 with a mark when the text has characters that the old encoding lacks. */
export function encodeText(text: string, encoding: TextEncoding): Uint8Array {
  const bytes = iconv.encode(text, encoding.charset, { addBOM: encoding.byteOrderMark });
  return decodeText(bytes, encoding) === text ? bytes : iconv.encode(text, "utf-8", { addBOM: true });
}

/** Text carried in a block or on a link: UTF-8 where it is valid, Windows-1252 otherwise. */
export function decodeBytes(bytes: Uint8Array): string {
  return decodeText(bytes, { charset: isUtf8(bytes) ? "utf-8" : "windows-1252", byteOrderMark: false });
}
