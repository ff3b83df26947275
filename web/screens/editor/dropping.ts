import type { DragEvent } from "react";
import type { FoundItem } from "../../../src/blocks/item-search";
import type { DataObject, Rect, ScreenObject } from "../../../src/screens/screen";
import type { BlockDetail } from "../../../src/server/features/blocks";
import type { DefinitionList } from "../../../src/server/features/definitions";
import { api, part } from "../../connection/api";
import { conversionsOf, type PickedItem } from "../../telemetry/item-picker";

export const DRAGGED = "application/x-umbilical-items";
const MOST_DROPPED = 1000;
const PER_COLUMN = 30;
const ARRAY_PREVIEW = 16;

export function dragItems(event: DragEvent, items: readonly FoundItem[] | { block: string }): void {
  event.dataTransfer.setData(DRAGGED, JSON.stringify(items));
}

/** Shown in the style that suits it. An array starts in hexadecimal, as in GSEOS. */
export function dataObjectFor(
  source: PickedItem,
  rect: Rect,
  definitions: DefinitionList | undefined,
  isFloat = false,
): DataObject {
  const hasStates = definitions?.itemsWithStates.includes(source.item.replace(/\[.*/, ""));
  const style =
    source.conversion || isFloat
      ? "float"
      : hasStates
        ? "casting"
        : source.item.includes(":")
          ? "hexadecimal"
          : "decimal";
  return { type: "data", rect, source, style };
}

/** A label and a value for each item that was dragged, in columns. */
export async function droppedObjects(
  data: string,
  [x, y]: readonly [number, number],
  definitions: DefinitionList | undefined,
): Promise<ScreenObject[]> {
  const dragged = JSON.parse(data) as FoundItem[] | { block: string };
  const items = Array.isArray(dragged)
    ? dragged
    : (await api.get<BlockDetail>(`blocks/${part(dragged.block)}`)).items.map((item) => ({ ...item, ...dragged }));
  const labelWidth = 8 * Math.max(8, ...items.slice(0, MOST_DROPPED).map(({ name }) => name.length + 1));
  const valueWidth = items.some(({ isArray }) => isArray) ? 320 : 112;
  return items.slice(0, MOST_DROPPED).flatMap(({ block, name, isArray, count, type }, index): ScreenObject[] => {
    const [left, top] = [
      x + Math.floor(index / PER_COLUMN) * (labelWidth + valueWidth + 24),
      y + 24 * (index % PER_COLUMN),
    ];
    const item = `${block}.${name}${isArray ? `[0:${Math.min(count, ARRAY_PREVIEW)}]` : ""}`;
    const source = { item, conversion: conversionsOf(definitions, item)[0] ?? "" };
    return [
      { type: "text", rect: [left, top, labelWidth, 24], text: name, color: "muted" },
      dataObjectFor(source, [left + labelWidth, top, isArray ? valueWidth : 112, 24], definitions, type === "float"),
    ];
  });
}
