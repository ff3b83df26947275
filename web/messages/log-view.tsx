import { type ReactElement, useState } from "react";
import { api } from "../connection/api";
import { useBacklog, useCanOperate } from "../connection/hooks";
import type { ContentProps } from "../desktop/frame-wishes";
import { Button, SearchBox } from "../ui/controls";
import { download } from "../ui/download";
import { attempt } from "../ui/toasts";
import { StyledText } from "./styled-text";

export function LogView({ file }: ContentProps): ReactElement {
  const pieces = useBacklog("log", { file });
  const [search, setSearch] = useState("");
  const [turn, setTurn] = useState(0);
  return (
    <>
      <div className="bar">
        <SearchBox
          className="grow"
          label="Search the log"
          value={search}
          onChange={setSearch}
          onKeyDown={({ key }) => key === "Enter" && setTurn(turn + 1)}
        />
        <Button disabled={!useCanOperate()} onClick={() => attempt(api.post("log/reload", { file }))}>
          Reload
        </Button>
        <Button onClick={() => download(file.split("/").at(-1) ?? file, new Blob(pieces.map(({ text }) => text)))}>
          Save a copy
        </Button>
      </div>
      <StyledText label={file} pieces={pieces} search={search} turn={turn} />
    </>
  );
}
