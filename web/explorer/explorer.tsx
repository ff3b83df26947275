import "./explorer.css";
import { ChevronDown, ChevronRight } from "lucide-react";
import { type ReactElement, useState } from "react";
import { AlarmMonitors } from "../alarms/alarm-panel";
import { Dictionary } from "../commands/command-panel";
import { useTopic } from "../connection/hooks";
import { inListOrder } from "../telemetry/block-state";
import { Table } from "../ui/table";
import { BlockGraph } from "./block-graph";
import { BlockPane, BlocksPane } from "./block-panes";
import { FormulasPane, LimitsPane } from "./definition-panes";
import { HooksPane, SequencersPane } from "./script-panes";
import { NetworkPane, SystemPane, TasksPane } from "./system-panes";

interface Node {
  readonly label: string;
  readonly pane: ReactElement;
  children?(): Node[];
}

interface Row extends Node {
  readonly path: string;
  readonly depth: number;
}

/** Children are made only when their parent is opened, so the hierarchy can go on to any depth, and round in rings. */
function useRoots(): Node[] {
  const blocks = inListOrder(useTopic("blocks"));
  const hooks = useTopic("python")?.hooks ?? [];
  const linkKinds = new Set(["Client", "Server", ...(useTopic("links") ?? []).map(({ kind }) => kind)]);
  const hookNodes = (kind: "decoder" | "monitor", block?: string): Node => ({
    label: kind === "decoder" ? "Decoders" : "Monitors",
    pane: <HooksPane kind={kind} block={block} />,
    children: () =>
      hooks
        .filter((hook) => hook.kind === kind && (!block || hook.inputs.includes(block)))
        .map(({ id, name, outputs }) => ({
          label: name,
          pane: <HooksPane kind={kind} id={id} />,
          children: outputs.length > 0 ? () => outputs.map(blockNode) : undefined,
        })),
  });
  const blockNode = (name: string): Node => {
    const pane = <BlockPane name={name} />;
    return {
      label: name,
      pane,
      children: () => [{ label: "Items", pane }, hookNodes("decoder", name), hookNodes("monitor", name)],
    };
  };
  return [
    { label: "Alarms", pane: <LimitsPane />, children: () => [{ label: "Alarm monitors", pane: <AlarmMonitors /> }] },
    { label: "Blocks", pane: <BlocksPane />, children: () => blocks.map(({ name }) => blockNode(name)) },
    { label: "Commands", pane: <Dictionary /> },
    { label: "Conversions", pane: <FormulasPane ofItems /> },
    hookNodes("decoder"),
    { label: "Expressions", pane: <FormulasPane /> },
    { label: "Graph", pane: <BlockGraph /> },
    hookNodes("monitor"),
    {
      label: "Network",
      pane: <NetworkPane />,
      children: () => [...linkKinds].map((kind) => ({ label: kind, pane: <NetworkPane kind={kind} /> })),
    },
    { label: "Sequencers", pane: <SequencersPane /> },
    { label: "System", pane: <SystemPane /> },
    { label: "Tasks", pane: <TasksPane /> },
  ];
}

export function Explorer(): ReactElement {
  const [opened, setOpened] = useState<string[]>([]);
  const [chosen, setChosen] = useState("/Blocks");
  const rowsOf = (nodes: readonly Node[], parent: string, depth: number): Row[] =>
    nodes.flatMap((node, index) => {
      const path = `${parent}/${node.label}${nodes[index - 1]?.label === node.label ? index : ""}`;
      return [
        { ...node, path, depth },
        ...(opened.includes(path) ? rowsOf(node.children?.() ?? [], path, depth + 1) : []),
      ];
    });
  const rows = rowsOf(useRoots(), "", 0);
  const setOpen = ({ path }: Row, isOpen: boolean): void =>
    setOpened([...opened.filter((other) => other !== path), ...(isOpen ? [path] : [])]);
  return (
    <div className="split fill">
      <nav className="column explorer-tree">
        <Table
          label="Explorer"
          headless
          rows={rows}
          keyOf={({ path }) => path}
          selected={[chosen]}
          onSelect={(paths) => setChosen(paths.at(-1) ?? chosen)}
          onPick={(row) => setOpen(row, !opened.includes(row.path) || row.path !== chosen)}
          onKeyDown={(row, { key }) =>
            (key === "ArrowRight" || key === "ArrowLeft") && setOpen(row, key === "ArrowRight")
          }
          columns={[
            {
              title: "Node",
              width: "minmax(max-content, 1fr)",
              cell: ({ label, path, depth, children }) => (
                <span className="row" style={{ paddingLeft: 14 * depth }}>
                  <span className="menu-mark muted">
                    {children && (opened.includes(path) ? <ChevronDown /> : <ChevronRight />)}
                  </span>
                  {label}
                </span>
              ),
            },
          ]}
        />
      </nav>
      <div key={chosen} className="column grow">
        {rows.find(({ path }) => path === chosen)?.pane}
      </div>
    </div>
  );
}
