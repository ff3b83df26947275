import "./file-editor.css";
import { python } from "@codemirror/lang-python";
import { xml } from "@codemirror/lang-xml";
import { syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup, EditorView } from "codemirror";
import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import type { Diagnostic } from "../../src/files/diagnostics";
import type { Opening } from "../../src/station/file-opener";
import { api } from "../connection/api";
import { useFetch, useTopic } from "../connection/hooks";
import { useCanEdit } from "../connection/shared";
import type { ContentProps } from "../desktop/frame-wishes";
import { Button, Tag } from "../ui/controls";
import { rememberedStore, useStore } from "../ui/store";
import { STYLE_NONCE } from "../ui/theme";
import { attempt, notify } from "../ui/toasts";
import { wantedLine } from "./file-actions";

interface Text {
  readonly text: string;
  readonly revision: string;
}

export default function FileEditor({ file }: ContentProps): ReactElement {
  const [readings, setReadings] = useState(0);
  const { answer, error } = useFetch<Text & { canLoad: boolean }>("file", { file }, readings);
  if (!answer) return <p className="empty">{error}</p>;
  return <Editor key={answer.revision} file={file} stored={answer} readAgain={() => setReadings(readings + 1)} />;
}

function Editor({
  file,
  stored,
  readAgain,
}: {
  file: string;
  stored: Text & { canLoad: boolean };
  readAgain(): void;
}): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const saved = useRef<Text>(stored);
  const draft = useMemo(() => rememberedStore<Text | null>(`text.${file}`, null), [file]);
  const isUnsaved = useStore(draft) !== null;
  const canEdit = useCanEdit();
  const atStart = useTopic("problems");
  const [latest, setLatest] = useState<readonly Diagnostic[]>();
  const found = useMemo(
    () => (latest ?? atStart ?? []).filter((problem) => problem.file === file),
    [latest, atStart, file],
  );
  const wanted = useStore(wantedLine);

  const create = useEffectEvent((parent: HTMLElement): EditorView => {
    const language = /\.pyw?$/i.test(file) ? [python()] : /\.(cpd|cfg|xml|xtce|gscr)$/i.test(file) ? [xml()] : [];
    const remember = EditorView.updateListener.of(({ docChanged, state }) => {
      const text = docChanged ? state.doc.toString() : undefined;
      if (text !== undefined)
        draft.set(text === saved.current.text ? null : { text, revision: (draft.get() ?? saved.current).revision });
    });
    const own = [
      EditorView.cspNonce.of(STYLE_NONCE),
      EditorState.readOnly.of(!canEdit),
      EditorView.contentAttributes.of({ "aria-label": `Text of ${file}` }),
    ];
    return new EditorView({
      parent,
      doc: (draft.get() ?? stored).text,
      extensions: [basicSetup, language, lintGutter(), syntaxHighlighting(classHighlighter), remember, own],
    });
  });
  useEffect(() => {
    if (container.current) view.current = create(container.current);
    return () => view.current?.destroy();
  }, []);
  useEffect(() => {
    const state = view.current?.state;
    if (!state) return;
    const marks = found.map(({ line, column, severity, message }) => {
      const { from, to } = state.doc.line(Math.max(1, Math.min(line, state.doc.lines)));
      return { from: Math.max(from, Math.min(from + column - 1, to - 1)), to, severity, message };
    });
    view.current?.dispatch(setDiagnostics(state, marks));
  }, [found]);
  useEffect(() => {
    const doc = view.current?.state.doc;
    if (doc && wanted.file === file)
      view.current?.dispatch({
        selection: { anchor: doc.line(Math.min(wanted.line, doc.lines)).from },
        scrollIntoView: true,
      });
  }, [wanted, file]);

  const save = async (): Promise<boolean> => {
    const unsaved = draft.get();
    const answer = unsaved && (await attempt(api.put<{ revision: string }>("file", { file, ...unsaved })));
    if (!unsaved || !answer) return !unsaved;
    saved.current = { text: unsaved.text, revision: answer.revision };
    draft.update((now) => (now && now.text !== unsaved.text ? { ...now, revision: answer.revision } : null));
    return true;
  };
  const saveAndLoad = async (): Promise<void> => {
    const opening = (await save()) && (await attempt(api.post<Opening>("file/open", { file, keep: true })));
    if (!opening) return;
    setLatest(opening.diagnostics);
    if (opening.loaded) notify(`Loaded ${file}`);
  };
  const revert = (): void => {
    view.current?.dispatch({ changes: { from: 0, to: view.current.state.doc.length, insert: saved.current.text } });
    readAgain();
  };
  const fault = found.find(({ severity }) => severity === "error");
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys come from the editor inside
    <div
      className="column fill"
      onKeyDown={(event) => {
        if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
        event.preventDefault();
        void save();
      }}
    >
      <div className="bar">
        <Button disabled={!canEdit || !isUnsaved} onClick={save}>
          Save
        </Button>
        {stored.canLoad && !/\.cpb$/i.test(file) && (
          <Button look="primary" disabled={!canEdit} onClick={saveAndLoad}>
            Save and load
          </Button>
        )}
        <Button onClick={revert}>Revert</Button>
        {isUnsaved && <Tag tone="caution">Unsaved</Tag>}
        <span className="danger clip grow">
          {fault && `Line ${fault.line}: ${fault.message}${latest ? ". The version before goes on running." : ""}`}
        </span>
        {/\.ini$/i.test(file) && <span className="muted">Settings take effect at the next start</span>}
      </div>
      <div ref={container} className="code grow" />
    </div>
  );
}
