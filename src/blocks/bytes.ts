/** A run of bytes inside a larger buffer. Blocks stay in the buffer that they arrived in. */
export interface Span {
  readonly view: DataView;
  readonly offset: number;
  readonly length: number;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function spanOf(bytes: Uint8Array): Span {
  return { view: viewOf(bytes), offset: 0, length: bytes.length };
}

/** The span's own memory, not a copy. */
export function bytesOf({ view, offset, length }: Span): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + offset, length);
}

/** Up to this size, copying word by word is quicker than making an array to copy from. */
const SMALL = 96;

export function copySpan(span: Span, target: DataView, at: number): void {
  const { view, offset, length } = span;
  if (length > SMALL) {
    new Uint8Array(target.buffer, target.byteOffset + at, length).set(bytesOf(span));
    return;
  }
  let index = 0;
  for (; index + 4 <= length; index += 4) target.setInt32(at + index, view.getInt32(offset + index, true), true);
  for (; index < length; index++) target.setUint8(at + index, view.getUint8(offset + index));
}
