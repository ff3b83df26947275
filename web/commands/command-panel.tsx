import { Square } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { CommandSummary } from "../../src/commands/command-definition";
import { api } from "../connection/api";
import { useBacklog, useCanOperate, useTopic } from "../connection/hooks";
import { useDefined } from "../connection/shared";
import { openFile } from "../files/file-actions";
import { chooseFiles } from "../files/file-dialog";
import { Button, SearchBox, Tag } from "../ui/controls";
import { Tabs } from "../ui/fields";
import { formatTime, matches } from "../ui/format";
import { Table } from "../ui/table";
import { attempt } from "../ui/toasts";
import { sendCommand, spacedHex } from "./send-command";

const TONES = { sent: "good", done: undefined, started: "caution", failed: "danger", held: "caution" } as const;

async function startBatch(): Promise<void> {
  const [file] = await chooseFiles({
    title: "Start a batch",
    action: "Choose",
    kinds: [{ label: "Batches", extensions: [".cpb"] }],
  });
  if (file) await openFile(file);
}

export function CommandPanel(): ReactElement {
  const [text, setText] = useState("");
  const [back, setBack] = useState(0);
  const [tab, setTab] = useState<"Dictionary" | "History">("History");
  const canOperate = useCanOperate();
  const history = useBacklog("commands");
  const recall = (steps: number): void => {
    const texts = ["", ...new Set(history.map((record) => record.text).reverse())];
    const position = Math.max(0, Math.min(texts.length - 1, back + steps));
    setBack(position);
    setText(texts[position] ?? "");
  };
  return (
    <>
      <form
        className="bar"
        onSubmit={(event) => {
          event.preventDefault();
          setText("");
          setBack(0);
          if (text.trim()) void sendCommand(text);
        }}
      >
        <input
          className="grow mono"
          aria-label="Command"
          placeholder="A command, or a line of Python"
          spellCheck={false}
          disabled={!canOperate}
          value={text}
          onChange={(event) => setText(event.target.value)}
          onKeyDown={({ key }) => (key === "ArrowUp" ? recall(1) : key === "ArrowDown" && recall(-1))}
        />
        <Button type="submit" look="primary" disabled={!canOperate || !text.trim()}>
          Execute
        </Button>
      </form>
      {useTopic("batches")?.map(({ file, done, total, next }) => (
        <div key={file} className="bar">
          <strong>{file}</strong>
          <span className="muted clip grow">{`${done} of ${total}${next ? ` · ${next.command} at ${formatTime(next.due)}` : ""}`}</span>
          <Button icon={Square} disabled={!canOperate} onClick={() => attempt(api.post("batches/stop", { file }))}>
            Stop
          </Button>
        </div>
      ))}
      <div className="bar">
        <Tabs names={["History", "Dictionary"]} value={tab} onChange={setTab} />
        <span className="grow" />
        <Button disabled={!canOperate} onClick={startBatch}>
          Start a batch…
        </Button>
      </div>
      {tab === "Dictionary" ? (
        <Dictionary />
      ) : (
        <Table
          label="Command history"
          follow
          empty="No command has been given yet."
          rows={history}
          keyOf={({ id }) => String(id)}
          onOpen={(record) => setText(record.text)}
          columns={[
            { title: "Time", width: 76, className: "muted", cell: ({ time }) => formatTime(time) },
            { title: "Outcome", width: 70, cell: ({ outcome }) => <Tag tone={TONES[outcome]}>{outcome}</Tag> },
            { title: "Command", width: "minmax(150px, 2fr)", className: "mono", cell: (record) => record.text },
            { title: "Sender", width: "minmax(110px, 1fr)", cell: ({ sender }) => sender },
            {
              title: "Bytes or cause",
              width: "minmax(230px, 2fr)",
              className: "mono muted",
              cell: ({ bytes, reason }) => reason ?? spacedHex(bytes ?? ""),
            },
          ]}
        />
      )}
    </>
  );
}

export function Dictionary(): ReactElement {
  const [search, setSearch] = useState("");
  const canOperate = useCanOperate();
  const commands = useDefined<CommandSummary[]>("commands/dictionary") ?? [];
  return (
    <>
      <div className="bar">
        <SearchBox className="grow" label="Search the commands" value={search} onChange={setSearch} />
      </div>
      <Table
        label="Dictionary"
        empty="No command matches. Commands are defined in .cpd files."
        rows={commands.filter(({ mnemonic, description }) => matches(`${mnemonic} ${description}`, search))}
        keyOf={({ mnemonic }) => mnemonic}
        onPick={({ mnemonic }) => canOperate && sendCommand(mnemonic, { review: true })}
        columns={[
          { title: "Mnemonic", width: "minmax(130px, 1fr)", className: "mono", cell: ({ mnemonic }) => mnemonic },
          { title: "", width: 66, cell: ({ critical }) => critical && <Tag tone="danger">Critical</Tag> },
          { title: "Description", width: "minmax(150px, 3fr)", cell: ({ description }) => description },
        ]}
      />
    </>
  );
}
