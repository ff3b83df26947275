import { memo, type ReactElement } from "react";
import type { Source } from "../../../src/formulas/sources";
import type { ScreenObject } from "../../../src/screens/screen";
import { sendCommand } from "../../commands/send-command";
import { apiUrl } from "../../connection/api";
import { useCanOperate } from "../../connection/hooks";
import { hint } from "../../shell/status-bar";
import { styleOf } from "../look";
import { GraphView, StripChart } from "./graph-view";
import { ScaleView } from "./scale-view";
import { ValueView } from "./value-view";

export function nameOf(source: Source): string {
  return "item" in source
    ? source.item
    : `${source.expression}(${source.arguments.map((one) => ("item" in one ? one.item : one.constant)).join(", ")})`;
}

export const ObjectView = memo(({ object, index }: { object: ScreenObject; index: number }): ReactElement => {
  const [left, top, width, height] = object.rect;
  const isShape = ["rectangle", "roundedRectangle", "ellipse"].includes(object.type);
  return (
    <div
      className={`object is-${object.type}`}
      data-index={index}
      data-source={object.type === "data" ? nameOf(object.source) : undefined}
      style={{
        left,
        top,
        width,
        height,
        ...styleOf(object),
        borderWidth: isShape ? (object.lineWidth ?? 1) : undefined,
      }}
    >
      <Content object={object} />
    </div>
  );
});

function Content({ object }: { object: ScreenObject }): ReactElement | string | null {
  const [, , width, height] = object.rect;
  switch (object.type) {
    case "text":
      return <span>{object.text}</span>;
    case "image":
      return <img src={apiUrl("image", { file: object.file })} alt={object.file} draggable={false} />;
    case "scale":
      return <ScaleView object={object} />;
    case "button":
      return <CommandButton label={object.label} command={object.command} />;
    case "line":
      return (
        <svg width={Math.max(1, width)} height={Math.max(1, height)} aria-hidden="true">
          <line
            x1={0}
            x2={width}
            y1={object.rising ? height : 0}
            y2={object.rising ? 0 : height}
            stroke="currentColor"
            strokeWidth={object.lineWidth ?? 1}
          />
        </svg>
      );
    case "data": {
      const { style, source } = object;
      if (style === "yt") return <StripChart object={object} label={`Plot of ${nameOf(source)}`} />;
      return style === "bargraph" || style === "bitmap" || style === "yx" ? (
        <GraphView object={object} style={style} />
      ) : (
        <ValueView object={object} />
      );
    }
    default:
      return null;
  }
}

/** A double click sends once, and a key that is held down never repeats it. */
function CommandButton({ label, command }: { label: string; command: string }): ReactElement {
  return (
    <button
      type="button"
      title={command}
      disabled={!useCanOperate()}
      onPointerEnter={() => hint.set(command)}
      onPointerLeave={() => hint.set("")}
      onKeyDown={(event) => event.repeat && event.key === "Enter" && event.preventDefault()}
      onClick={({ detail }) => detail < 2 && sendCommand(command)}
    >
      {label}
    </button>
  );
}
