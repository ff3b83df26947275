import type { ReactElement } from "react";
import { useTopic } from "../connection/hooks";
import { editFile } from "../files/file-actions";
import { LevelTag } from "../messages/message-list";
import { Table } from "../ui/table";

export function ProblemList(): ReactElement {
  const problems = useTopic("problems") ?? [];
  return (
    <Table
      label="Problems"
      empty="Every file of the project loaded without a fault."
      rows={problems.toSorted((a, b) => a.severity.localeCompare(b.severity))}
      onOpen={({ file, line }) => editFile(file, line)}
      keyOf={(problem) => JSON.stringify(problem)}
      columns={[
        { title: "Type", width: 80, cell: ({ severity }) => <LevelTag level={severity} /> },
        {
          title: "Where",
          width: "minmax(120px, 1fr)",
          className: "mono",
          cell: ({ file, line, column }) => `${file}:${line}:${column}`,
        },
        { title: "Cause", width: "minmax(200px, 5fr)", cell: ({ message }) => <span title={message}>{message}</span> },
      ]}
    />
  );
}
