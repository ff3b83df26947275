import "./console.css";
import { Eraser, OctagonX } from "lucide-react";
import { type KeyboardEvent, type ReactElement, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { api } from "../connection/api";
import { useBacklog, useCanOperate } from "../connection/hooks";
import { StyledText } from "../messages/styled-text";
import { Button, IconButton, SearchBox } from "../ui/controls";
import { rememberedStore } from "../ui/store";
import { attempt } from "../ui/toasts";

const entered = rememberedStore<string[]>("console.history", []);
const interrupt = (): unknown => attempt(api.post("python/interrupt", { target: "console" }));

/** The newest first. */
function earlier(start: string): string[] {
  return entered
    .get()
    .filter((text) => text.startsWith(start))
    .reverse();
}

function commonStart(names: readonly string[]): string {
  return names.reduce((start, name) =>
    start.slice(
      0,
      [...`${start}\0`].findIndex((letter, at) => name[at] !== letter),
    ),
  );
}

export function ConsolePanel(): ReactElement {
  const canOperate = useCanOperate();
  const input = useRef<HTMLTextAreaElement>(null);
  const [text, setText] = useState("");
  const [offers, setOffers] = useState<{ label: string; text: string }[]>([]);
  const [recall, setRecall] = useState<{ start: string; back: number }>();
  const [search, setSearch] = useState("");
  const [turn, setTurn] = useState(0);
  const type = (next: string): void => {
    setText(next);
    setOffers([]);
    setRecall(undefined);
  };

  const reuse = (shown: string): void => {
    type(shown.replace(/^(>>>|\.\.\.) /gm, "").trimEnd());
    input.current?.focus();
  };
  const pieces = useBacklog("console").map((piece) => ({
    ...piece,
    className: `console-${piece.kind}`,
    onDoubleClick: piece.kind === "input" ? () => reuse(piece.text) : undefined,
  }));

  const enter = async (): Promise<void> => {
    const last = text.split("\n").at(-1) ?? "";
    const indent = /^\s*/.exec(last)?.[0] ?? "";
    if (last.trim() && (indent || /[:\\([{,]\s*$/.test(last)))
      return type(`${text}\n${indent}${last.trimEnd().endsWith(":") ? "    " : ""}`);
    type("");
    if (!text.trim()) return;
    const mayBeOpen = text.split(/[([{]/).length > text.split(/[)\]}]/).length || /"""|'''|^@/.test(text);
    if (mayBeOpen && (await attempt(api.post<boolean>("console/incomplete", { text }))))
      return setText((typed) => `${text}\n${typed}`);
    entered.update((history) => [...history.filter((other) => other !== text.trimEnd()), text.trimEnd()].slice(-500));
    await attempt(api.post("console", { text: text.trimEnd() }));
  };
  const complete = async (): Promise<void> => {
    const names = (await attempt(api.post<string[]>("console/complete", { text }))) ?? [];
    const completed = (name: string): string => text.replace(/\w*$/, name);
    if (names.length === 0 || input.current?.value !== text) return;
    if (completed(commonStart(names)).length >= text.length) type(completed(commonStart(names)));
    if (names.length > 1) setOffers(names.map((name) => ({ label: name, text: completed(name) })));
  };
  const browse = (steps: number): void => {
    const { start = text, back = 0 } = recall ?? {};
    const texts = [start, ...earlier(start)];
    const position = Math.max(0, Math.min(texts.length - 1, back + steps));
    flushSync(() => setText(texts[position] ?? ""));
    setRecall({ start, back: position });
  };
  const onKeyDown = (event: KeyboardEvent<HTMLTextAreaElement>): void => {
    const { key, shiftKey, ctrlKey, currentTarget: box } = event;
    if (key === "Enter" && !shiftKey) void enter();
    else if (key === "Tab" && !shiftKey && text) /[\w.]$/.test(text) ? void complete() : type(`${text}    `);
    else if (key === "Escape")
      setOffers(offers.length > 0 ? [] : earlier(text).map((old) => ({ label: old, text: old })));
    else if ((key === "ArrowUp" || key === "ArrowDown") && (recall || !text.includes("\n")))
      browse(key === "ArrowUp" ? 1 : -1);
    else if (key === "c" && ctrlKey && box.selectionStart === box.selectionEnd) interrupt();
    else return;
    event.preventDefault();
  };

  return (
    <>
      <StyledText label="Console" pieces={pieces} search={search} turn={turn} />
      {offers.length > 0 && (
        <div className="console-offers row mono">
          {offers.slice(0, 80).map((offer) => (
            <Button
              key={offer.label}
              look="quiet"
              onClick={() => {
                type(offer.text);
                input.current?.focus();
              }}
            >
              {offer.label.slice(0, 60)}
            </Button>
          ))}
        </div>
      )}
      <div className="console-prompt row">
        <span className="mono muted">&gt;&gt;&gt;</span>
        <textarea
          ref={input}
          className="grow mono"
          aria-label="Python"
          placeholder={canOperate ? "Tab completes, ↑ and Esc recall" : ""}
          spellCheck={false}
          disabled={!canOperate}
          rows={Math.min(12, text.split("\n").length)}
          value={text}
          onChange={(event) => type(event.target.value)}
          onKeyDown={onKeyDown}
        />
        <SearchBox
          label="Search the console"
          value={search}
          onChange={setSearch}
          onKeyDown={({ key }) => key === "Enter" && setTurn(turn + 1)}
        />
        <IconButton icon={OctagonX} label="Interrupt (Ctrl+C)" disabled={!canOperate} onClick={interrupt} />
        <IconButton
          icon={Eraser}
          label="Clear the console"
          disabled={!canOperate}
          onClick={() => attempt(api.delete("console"))}
        />
      </div>
    </>
  );
}
