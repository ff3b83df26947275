import type { ReactElement } from "react";
import { useTopic } from "../connection/hooks";
import { formatCount, formatRate } from "../ui/format";

interface GraphNode {
  readonly id: string;
  readonly label: string;
  readonly note: string;
  readonly kind: string;
  readonly feeds: readonly string[];
}

const [WIDTH, HEIGHT, ACROSS, DOWN] = [128, 36, 152, 48];

/** Each node stands one column right of the furthest that feeds it. A ring is cut where it closes. */
function placed(nodes: readonly GraphNode[]): Map<string, { x: number; y: number }> {
  const columns = new Map<string, number>();
  const columnOf = (id: string): number => {
    if (!columns.has(id)) {
      columns.set(id, 0);
      columns.set(
        id,
        Math.max(0, ...nodes.filter(({ feeds }) => feeds.includes(id)).map((feeder) => columnOf(feeder.id) + 1)),
      );
    }
    return columns.get(id) ?? 0;
  };
  const filled: number[] = [];
  return new Map(
    nodes.map(({ id }) => {
      const column = columnOf(id);
      filled[column] = (filled[column] ?? -1) + 1;
      return [id, { x: 12 + column * ACROSS, y: 12 + filled[column] * DOWN }];
    }),
  );
}

/** Links, blocks, decoders and monitors, with what flows between them. */
export function BlockGraph(): ReactElement {
  const [links, blocks, hooks] = [useTopic("links") ?? [], useTopic("blocks") ?? [], useTopic("python")?.hooks ?? []];
  const connected = new Set([
    ...links.flatMap(({ receives }) => receives),
    ...hooks.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]),
  ]);
  const nodes: GraphNode[] = [
    ...links.map(({ name, state, receives }) => ({
      id: `link ${name}`,
      label: name,
      note: `link, ${state}`,
      kind: "link",
      feeds: receives,
    })),
    ...blocks
      .filter(({ name }) => connected.has(name))
      .map(({ name, rate }) => ({
        id: name,
        label: name,
        note: formatRate(rate),
        kind: "block",
        feeds: hooks.filter(({ inputs }) => inputs.includes(name)).map(({ id }) => `hook ${id}`),
      })),
    ...hooks.map(({ id, name, kind, enabled, count, outputs }) => ({
      id: `hook ${id}`,
      label: name,
      note: `${kind}, ${enabled ? formatCount(count) : "disabled"}`,
      kind: enabled ? "hook" : "hook off",
      feeds: outputs,
    })),
  ];
  const places = placed(nodes);
  const at = (id: string): { x: number; y: number } => places.get(id) ?? { x: 0, y: 0 };
  const extent = (axis: "x" | "y"): number => Math.max(0, ...[...places.values()].map((place) => place[axis]));
  return (
    <div className="block-graph grow live-only">
      <svg width={extent("x") + ACROSS} height={extent("y") + DOWN} role="img" aria-label="Blocks and decoders">
        {nodes.flatMap(({ id, feeds }) =>
          feeds.map((fed) => {
            const [x1, y1, x2, y2] = [at(id).x + WIDTH, at(id).y + HEIGHT / 2, at(fed).x, at(fed).y + HEIGHT / 2];
            return <path key={`${id} ${fed}`} d={`M${x1},${y1} C${x1 + 14},${y1} ${x2 - 14},${y2} ${x2},${y2}`} />;
          }),
        )}
        {nodes.map(({ id, label, note, kind }) => (
          <svg key={id} className={kind} {...at(id)} width={WIDTH} height={HEIGHT}>
            <title>{label}</title>
            <rect x={0.5} y={0.5} width={WIDTH - 1} height={HEIGHT - 1} rx={kind === "block" ? 3 : 12} />
            <text x={9} y={15}>
              {label}
            </text>
            <text x={9} y={29} className="note">
              {note}
            </text>
          </svg>
        ))}
      </svg>
    </div>
  );
}
