import { X } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { Source } from "../../src/formulas/sources";
import { useReadings } from "../connection/hooks";
import { Plot } from "../plots/plot";
import { IconButton, Select } from "../ui/controls";
import { ReadingState, ReadingText } from "./reading-text";

const WINDOWS = {
  "Last minute": ["time", 60_000],
  "Last 10 minutes": ["time", 600_000],
  "Last hour": ["time", 3_600_000],
  "Last day": ["time", 86_400_000],
  "Last 100 arrivals": ["arrival", 100],
  "Last 10,000 arrivals": ["arrival", 10_000],
} as const;

type WindowName = keyof typeof WINDOWS;

export function PlotStack({ items, onClose }: { items: readonly string[]; onClose(item: string): void }): ReactElement {
  const [window, setWindow] = useState<WindowName>("Last minute");
  const [axis, span] = WINDOWS[window];
  const sourceOf = (item: string): Source => ({ item });
  const readingOf = useReadings(items.map(sourceOf));
  return (
    <section className="column" aria-label="Plots">
      <div className="bar">
        <h2 className="grow">Plots</h2>
        <Select
          aria-label="Plot window"
          value={window}
          options={Object.keys(WINDOWS) as WindowName[]}
          onChange={setWindow}
        />
      </div>
      <div className="plot-stack column grow">
        {items.map((item, index) => (
          <div key={item} className="plot-card column">
            <header className="row">
              <strong className="clip grow">{item}</strong>
              <ReadingState reading={readingOf(sourceOf(item))} />
              <ReadingText reading={readingOf(sourceOf(item))} />
              <IconButton icon={X} label={`Close the plot of ${item}`} onClick={() => onClose(item)} />
            </header>
            <div className="grow">
              <Plot
                key={axis}
                label={`Plot of ${item}`}
                sources={[sourceOf(item)]}
                span={span}
                look={{ axis, colors: [`--trace-${index % 5}`], labels: true, gridX: true, gridY: true }}
              />
            </div>
          </div>
        ))}
      </div>
    </section>
  );
}
