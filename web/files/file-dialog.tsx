import { type ReactElement, useState } from "react";
import { useFetch } from "../connection/hooks";
import { Select } from "../ui/controls";
import { matches } from "../ui/format";
import { ask, type Done, Modal } from "../ui/modal";
import { Table } from "../ui/table";

export interface FileKind {
  readonly label: string;
  readonly extensions: readonly string[];
}

interface Request {
  readonly title: string;
  readonly action: string;
  readonly kinds?: readonly FileKind[];
  readonly name?: string;
  /** The file need not exist, and gets the first extension if it has none. */
  readonly isNew?: boolean;
}

interface ListProps {
  readonly search: string;
  readonly extensions?: readonly string[];
  onPick(file: string, all: string[]): void;
  onOpen?(file: string): void;
}

export function FileList({ search, extensions, onPick, onOpen }: ListProps): ReactElement {
  const files = useFetch<string[]>("files").answer ?? [];
  const [selected, setSelected] = useState<string[]>([]);
  const isOfKind = (file: string): boolean =>
    extensions?.some((extension) => file.toLowerCase().endsWith(extension)) ?? true;
  return (
    <div className="pane column">
      <Table
        label="Files"
        headless
        empty="No such file in the project."
        rows={files.filter((file) => isOfKind(file) && (selected.includes(search) || matches(file, search)))}
        keyOf={(file) => file}
        selected={selected}
        onSelect={(keys) => {
          setSelected(keys);
          onPick(keys.at(-1) ?? "", keys);
        }}
        onOpen={onOpen}
        columns={[{ title: "File", cell: (file) => file }]}
      />
    </div>
  );
}

/** The chosen files of the project; none after Cancel. */
export async function chooseFiles(request: Request): Promise<string[]> {
  return (await ask<string[]>((done) => <FileDialog {...request} done={done} />)) ?? [];
}

function FileDialog({
  title,
  action,
  kinds,
  name = "",
  isNew,
  done,
}: Request & { done: Done<string[]> }): ReactElement {
  const [text, setText] = useState(name);
  const [picked, setPicked] = useState<string[]>([]);
  const [kind, setKind] = useState("All kinds");
  const extensions = kinds
    ?.filter(({ label }) => kind === label || kind === "All kinds")
    .flatMap((one) => one.extensions);
  const typed = isNew && !/\.\w+$/.test(text.trim()) ? text.trim() + (extensions?.[0] ?? "") : text.trim();
  return (
    <Modal
      title={title}
      action={action}
      className="medium"
      disabled={!text.trim()}
      onSubmit={() => done(picked.includes(text) ? picked : [typed])}
      onCancel={() => done()}
    >
      <div className="row">
        <input
          className="grow"
          aria-label="File name"
          placeholder="File name"
          data-autofocus
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        {kinds && kinds.length > 1 && (
          <Select
            aria-label="Kind of file"
            value={kind}
            options={["All kinds", ...kinds.map(({ label }) => label)]}
            onChange={setKind}
          />
        )}
      </div>
      <FileList
        search={isNew ? "" : text}
        extensions={extensions}
        onOpen={(file) => done([file])}
        onPick={(file, all) => {
          setText(file);
          setPicked(all);
        }}
      />
    </Modal>
  );
}
