import { type ReactElement, useState } from "react";
import type { FoundItem } from "../../src/blocks/item-search";
import type { CommandSummary } from "../../src/commands/command-definition";
import { sendCommand } from "../commands/send-command";
import { useCanOperate, useFetch } from "../connection/hooks";
import { changeDesktop, desktop, openWindow } from "../desktop/desktop-store";
import { editFile, isViewable, openFile } from "../files/file-actions";
import { chosenBlock, plottedItems } from "../telemetry/telemetry-browser";
import { SearchBox, Tag } from "../ui/controls";
import { matches } from "../ui/format";
import { type MenuEntry, plainLabel } from "../ui/menu";
import { ask, type Done, Modal } from "../ui/modal";
import { Table } from "../ui/table";

interface Finding {
  readonly kind: string;
  readonly name: string;
  readonly note?: string;
  run(): unknown;
}

const MOST_OF_A_KIND = 30;

export async function searchEverything(menus: readonly MenuEntry[]): Promise<void> {
  (await ask<Finding>((done) => <SearchDialog menus={menus} done={done} />))?.run();
}

/** A project's menu item sends a command, which a search must not do on one press of Enter. */
function actionsIn(entries: readonly MenuEntry[], path = ""): Finding[] {
  return entries.flatMap((entry) => {
    if (entry === "-" || entry.disabled) return [];
    const { hint, items, run } = entry;
    const name = path + plainLabel(entry.label);
    return items
      ? actionsIn(items, `${name} › `)
      : {
          kind: "Action",
          name,
          note: hint ?? entry.keys,
          run: () => (hint ? sendCommand(hint, { review: true }) : run?.()),
        };
  });
}

function showItem({ block, name, isArray }: FoundItem): void {
  chosenBlock.set(block);
  plottedItems.set([`${block}.${name}${isArray ? "[0]" : ""}`]);
  openWindow("telemetry");
}

function SearchDialog({ menus, done }: { menus: readonly MenuEntry[]; done: Done<Finding> }): ReactElement {
  const [search, setSearch] = useState("");
  const [position, setPosition] = useState(0);
  const canOperate = useCanOperate();
  const items = useFetch<FoundItem[]>(search ? "items" : undefined, { search, limit: MOST_OF_A_KIND }).answer ?? [];
  const commands = useFetch<CommandSummary[]>(canOperate ? "commands/dictionary" : undefined).answer ?? [];
  const files = useFetch<string[]>("files").answer ?? [];
  const kinds: Finding[][] = [
    (desktop.get()?.pages ?? []).map((page) => ({
      kind: "Page",
      name: page,
      run: () => changeDesktop({ action: "activatePage", page }),
    })),
    files
      .filter(isViewable)
      .map((file) => ({ kind: /scr$/i.test(file) ? "Screen" : "Log", name: file, run: () => openFile(file) })),
    commands.map(({ mnemonic, description }) => ({
      kind: "Command",
      name: mnemonic,
      note: description,
      run: () => sendCommand(mnemonic, { review: true }),
    })),
    items.map((item) => ({ kind: "Item", name: `${item.block}.${item.name}`, run: () => showItem(item) })),
    actionsIn(menus),
    files
      .filter((file) => canOperate && !isViewable(file) && !/\.(rec|gz|png|bmp|jpe?g)$/i.test(file))
      .map((file) => ({ kind: "File", name: file, run: () => editFile(file) })),
  ];
  const found = kinds.flatMap((findings) =>
    findings.filter(({ name, note }) => matches(`${name} ${note ?? ""}`, search)).slice(0, MOST_OF_A_KIND),
  );
  const keyOf = ({ kind, name }: Finding): string => `${kind} ${name}`;
  const chosen = found[Math.min(position, found.length - 1)];
  return (
    <Modal title="Search" className="wide" onSubmit={() => chosen && done(chosen)} onCancel={() => done()}>
      <SearchBox
        label="An item, a command, a screen or an action"
        data-autofocus
        value={search}
        onChange={(text) => {
          setSearch(text);
          setPosition(0);
        }}
        onKeyDown={(event) => {
          if (event.key === "Escape") done();
          if (!["ArrowDown", "ArrowUp"].includes(event.key)) return;
          event.preventDefault();
          setPosition(Math.max(0, Math.min(found.length - 1, position + (event.key === "ArrowDown" ? 1 : -1))));
        }}
      />
      <div className="pane column">
        <Table
          label="Findings"
          headless
          rows={found}
          keyOf={keyOf}
          selected={chosen ? [keyOf(chosen)] : []}
          reveal={position}
          onPick={done}
          empty="Nothing matches."
          columns={[
            { title: "Kind", width: 86, cell: ({ kind }) => <Tag>{kind}</Tag> },
            { title: "Name", cell: ({ name }) => name },
            { title: "Note", className: "muted", cell: ({ note }) => note },
          ]}
        />
      </div>
    </Modal>
  );
}
