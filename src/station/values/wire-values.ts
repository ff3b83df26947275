import type { Value } from "../../blocks/definition.js";

/** JSON numbers cannot hold wide integers, NaN or the infinities, so those travel as text. */
export type WireValue = number | string | null;

export function toWire(value: Value | undefined): WireValue;
export function toWire(value: Value | readonly (Value | undefined)[] | undefined): WireValue | WireValue[];
export function toWire(value: Value | readonly (Value | undefined)[] | undefined): WireValue | WireValue[] {
  if (value === undefined) return null;
  if (typeof value === "object")
    return value.every(Number.isFinite) ? (value as number[]) : value.map((element) => toWire(element));
  return typeof value === "number" && Number.isFinite(value) ? value : String(value);
}
