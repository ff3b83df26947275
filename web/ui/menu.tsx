import { Check, ChevronRight } from "lucide-react";
import { ContextMenu, Menubar } from "radix-ui";
import { type ReactElement, type ReactNode, useEffect, useState } from "react";

/** In a label, `&` marks the next letter as its key. */
export interface MenuItem {
  readonly label: string;
  readonly keys?: string;
  readonly hint?: string;
  readonly checked?: boolean;
  readonly disabled?: boolean;
  readonly items?: readonly MenuEntry[];
  run?(): unknown;
}
export type MenuEntry = MenuItem | "-";

export function plainLabel(label: string): string {
  return label.replace(/&(.)/g, "$1");
}

function keyOf(label: string): string | undefined {
  return /&([^&])/.exec(label.replaceAll("&&", ""))?.[1]?.toLowerCase();
}

function Label({ text }: { text: string }): ReactElement {
  const [, before = text, letter, after = ""] = /^((?:[^&]|&&)*)&([^&])(.*)$/s.exec(text) ?? [];
  return (
    <span className="grow">
      {plainLabel(before)}
      {letter && <u>{letter}</u>}
      {plainLabel(after)}
    </span>
  );
}

type Parts = Pick<typeof ContextMenu, "Item" | "Separator" | "Sub" | "SubTrigger" | "SubContent" | "Portal">;

/** A marked letter moves to its item, and Enter runs it: one stray key must not send a command. */
function Entries({ entries, parts }: { entries: readonly MenuEntry[]; parts: Parts }): ReactElement {
  const { Item, Separator, Sub, SubTrigger, SubContent, Portal } = parts;
  const rendered = entries.map((entry, index) => {
    const key = `${index}`;
    if (entry === "-") return <Separator key={key} className="menu-separator" />;
    const { label, keys, hint, checked, disabled, items, run } = entry;
    const shared = {
      className: "menu-item row",
      disabled,
      textValue: keyOf(label) ?? label,
      "aria-label": plainLabel(label),
    };
    const mark = (
      <span key="mark" className="menu-mark">
        {checked && <Check />}
      </span>
    );
    return items ? (
      <Sub key={key}>
        <SubTrigger {...shared}>
          {mark}
          <Label text={label} />
          <ChevronRight />
        </SubTrigger>
        <Portal>
          <SubContent className="menu">
            <Entries entries={items} parts={parts} />
          </SubContent>
        </Portal>
      </Sub>
    ) : (
      <Item key={key} {...shared} title={hint} onSelect={() => setTimeout(() => run?.())}>
        {mark}
        <Label text={label} />
        <span className="muted">{keys}</span>
      </Item>
    );
  });
  return <>{rendered}</>;
}

export function MenuBar({ menus }: { menus: readonly MenuItem[] }): ReactElement {
  const [open, setOpen] = useState("");
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const index =
        event.altKey && !event.ctrlKey
          ? menus.findIndex(({ label }) => `Key${keyOf(label)?.toUpperCase()}` === event.code)
          : -1;
      if (index < 0) return;
      event.preventDefault();
      setOpen(String(index));
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [menus]);
  return (
    <Menubar.Root className="menu-bar row" value={open} onValueChange={setOpen}>
      {[...menus.entries()].map(([position, { label, items = [] }]) => (
        <Menubar.Menu key={position} value={String(position)}>
          <Menubar.Trigger className="button quiet" aria-label={plainLabel(label)}>
            <Label text={label} />
          </Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content className="menu" align="start" sideOffset={2}>
              <Entries entries={items} parts={Menubar as unknown as Parts} />
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}

export function WithMenu({ entries, children }: { entries: readonly MenuEntry[]; children: ReactNode }): ReactElement {
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild disabled={entries.length === 0}>
        {children}
      </ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu">
          <Entries entries={entries} parts={ContextMenu} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}
