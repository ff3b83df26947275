import type { ByteOrder } from "../../blocks/definition.js";

export function numberAt(frame: Uint8Array, at: number, bytes: number, order: ByteOrder): number {
  let value = 0;
  for (let index = 0; index < bytes; index++)
    value = value * 256 + (frame[at + (order === "big" ? index : bytes - 1 - index)] ?? 0);
  return value;
}

export function numberBytes(value: number, bytes: number, order: ByteOrder): Uint8Array {
  const field = Buffer.alloc(bytes);
  field.writeUIntBE(value, 0, bytes);
  return order === "big" ? field : field.reverse();
}

/** Writes a field of the framing. It never overwrites data: that would send another command than the one given. */
export function fillIn(frame: Uint8Array, at: number, field: Uint8Array, name: string): void {
  const present = frame.subarray(at, at + field.length);
  if (present.some((byte) => byte !== 0) && Buffer.compare(present, field) !== 0)
    throw new Error(`it has other bytes where the ${name} belongs`);
  frame.set(field, at);
}

/** The view's own memory, with a buffer's quick searches. */
export function bufferOf(view: DataView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}
