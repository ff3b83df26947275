import Markdown from "markdown-to-jsx";
import { type ComponentProps, type ReactElement, useState } from "react";
import { useFetch } from "../connection/hooks";
import { SearchBox } from "../ui/controls";
import { matches } from "../ui/format";
import { Table } from "../ui/table";

function Link({ href = "", children, onPage }: ComponentProps<"a"> & { onPage(page: string): void }): ReactElement {
  const follow = (event: { preventDefault(): void }): void => {
    event.preventDefault();
    onPage(href.split("#")[0] ?? "");
  };
  return (
    <a href={href} target="_blank" rel="noreferrer" onClick={href.includes("://") ? undefined : follow}>
      {children}
    </a>
  );
}

/** The manual, served by the station, so that it needs no network. */
export default function Help(): ReactElement {
  const pages = useFetch<Record<string, string>>("docs").answer ?? {};
  const [shown, setShown] = useState("tutorial.md");
  const [search, setSearch] = useState("");
  const link = { component: Link, props: { onPage: (page: string) => page in pages && setShown(page) } };
  return (
    <div className="split fill">
      <nav className="column help-pages">
        <div className="bar">
          <SearchBox className="grow" label="Search the manual" value={search} onChange={setSearch} />
        </div>
        <Table
          label="Manual pages"
          headless
          rows={Object.keys(pages).filter((page) => matches(pages[page] ?? "", search))}
          keyOf={(page) => page}
          selected={[shown]}
          onSelect={([page]) => setShown(page ?? shown)}
          columns={[{ title: "Page", cell: (page) => /^# (.*)/.exec(pages[page] ?? "")?.[1] ?? page }]}
        />
      </nav>
      <article key={shown} className="help grow">
        <Markdown options={{ overrides: { a: link, img: () => null }, disableParsingRawHTML: true }}>
          {pages[shown] ?? ""}
        </Markdown>
      </article>
    </div>
  );
}
