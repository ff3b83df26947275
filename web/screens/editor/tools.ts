import {
  Circle,
  Image,
  MousePointer2,
  RectangleHorizontal,
  Ruler,
  Sigma,
  Slash,
  Square,
  SquareMousePointer,
  Type,
  Variable,
} from "lucide-react";
import type { Rect, ScreenObject } from "../../../src/screens/screen";
import type { DefinitionList } from "../../../src/server/features/definitions";
import { chooseFiles } from "../../files/file-dialog";
import { pickItem } from "../../telemetry/item-picker";
import { askText } from "../../ui/modal";
import { dataObjectFor } from "./dropping";
import { pickExpression } from "./expression-picker";

export const TOOLS = {
  Select: MousePointer2,
  "Data item": Variable,
  Expression: Sigma,
  "Command button": SquareMousePointer,
  Text: Type,
  Scale: Ruler,
  Line: Slash,
  Rectangle: Square,
  "Rounded rectangle": RectangleHorizontal,
  Ellipse: Circle,
  Image,
};
export type ToolName = keyof typeof TOOLS;

async function chooseImage(): Promise<string | undefined> {
  return (
    await chooseFiles({
      title: "Choose an image",
      action: "OK",
      kinds: [{ label: "Images", extensions: [".png", ".bmp", ".jpg", ".jpeg", ".gif"] }],
    })
  )[0];
}

/** Asks for what the object needs. Gives none after Cancel. */
export async function drawnObject(
  tool: ToolName,
  drawn: Rect,
  isRising: boolean,
  definitions: DefinitionList | undefined,
): Promise<ScreenObject | undefined> {
  const rect: Rect = [drawn[0], drawn[1], Math.max(16, drawn[2]), Math.max(16, drawn[3])];
  switch (tool) {
    case "Data item": {
      const picked = await pickItem();
      return picked && dataObjectFor(picked, rect, definitions);
    }
    case "Expression": {
      const source = await pickExpression();
      return source && { type: "data", rect, source, style: "float" };
    }
    case "Command button": {
      const command = await askText("Command button", "Its command; $'…' asks a question");
      return command ? { type: "button", rect, command, label: command.slice(0, 24) } : undefined;
    }
    case "Text": {
      const text = await askText("Text", "Text");
      return text ? { type: "text", rect, text } : undefined;
    }
    case "Image": {
      const file = await chooseImage();
      return file ? { type: "image", rect, file } : undefined;
    }
    case "Scale":
      return { type: "scale", rect, axis: rect[3] > rect[2] ? "y" : "x" };
    case "Line":
      return { type: "line", rect: drawn, rising: isRising || undefined };
    default:
      return { type: tool === "Ellipse" ? "ellipse" : tool === "Rectangle" ? "rectangle" : "roundedRectangle", rect };
  }
}

/** Asks again for what the object shows. */
export async function reopened(object: ScreenObject): Promise<ScreenObject | undefined> {
  if (object.type === "image") return { ...object, file: (await chooseImage()) ?? object.file };
  if (object.type !== "data") return void document.querySelector<HTMLElement>(".properties textarea")?.focus();
  const { source } = object;
  const picked = "item" in source ? await pickItem({ initial: source }) : await pickExpression(source);
  return picked && { ...object, source: { ...source, ...picked } as typeof source };
}
