import type { ReactElement } from "react";
import type { ScreenObject } from "../../../src/screens/screen";
import { directionsOf } from "../look";

/** Round values about `gap` pixels apart. */
function ticksOf(low: number, high: number, length: number, gap: number): number[] {
  const rough = Math.abs(high - low) / Math.max(1, length / gap);
  const step =
    ([1, 2, 5, 10].find((factor) => factor * 10 ** Math.floor(Math.log10(rough)) >= rough) ?? 1) *
    10 ** Math.floor(Math.log10(rough));
  if (!(step > 0 && Number.isFinite(step))) return [low];
  const [first, last] = [Math.ceil(Math.min(low, high) / step - 1e-9), Math.floor(Math.max(low, high) / step + 1e-9)];
  return Array.from({ length: Math.min(5000, last - first + 1) }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
}

/** It lies along its longer side, and counts the way that a graph of its orientation does. */
export function ScaleView({ object }: { object: Extract<ScreenObject, { type: "scale" }> }): ReactElement {
  const {
    rect: [, , width, height],
    lineWidth = 1,
    fontSize = 11,
    orientation = "1L",
  } = object;
  const [low, high] = (object.axis === "x" ? object.xRange : object.yRange) ?? [0, 1];
  const { goesLeft, goesUp } = directionsOf(orientation);
  const isUpright = height > width;
  const length = isUpright ? height : width;
  const ticks = ticksOf(low, high, length, isUpright ? 2.4 * fontSize : 5 * fontSize).map((value) => {
    const share = (value - low) / (high - low || 1);
    return { value, at: length * ((isUpright ? goesUp : goesLeft) ? 1 - share : share) };
  });
  const marks = ticks.map(({ at }) => (isUpright ? `M${width - 5},${at}h5` : `M${at},0v5`)).join("");
  return (
    <svg
      width={width}
      height={height}
      fontSize={fontSize}
      fill="currentColor"
      role="img"
      aria-label={`Scale from ${low} to ${high}`}
    >
      <path
        d={(isUpright ? `M${width},0v${height}` : `M0,0h${width}`) + marks}
        stroke="currentColor"
        strokeWidth={lineWidth}
      />
      {ticks.map(({ value, at }) => (
        <text
          key={value}
          x={isUpright ? width - 8 : at}
          y={isUpright ? at + fontSize / 3 : fontSize + 6}
          textAnchor={isUpright ? "end" : "middle"}
        >
          {value}
        </text>
      ))}
    </svg>
  );
}
