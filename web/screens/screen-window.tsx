import { Camera, Pencil } from "lucide-react";
import { type ReactElement, useContext, useEffect, useRef } from "react";
import { useTopic } from "../connection/hooks";
import { live } from "../connection/live";
import { type ContentProps, FrameContext } from "../desktop/frame-wishes";
import { IconButton, Tag } from "../ui/controls";
import { download } from "../ui/download";
import { counted } from "../ui/format";
import { useStore } from "../ui/store";
import { attempt } from "../ui/toasts";
import { editedFiles, startEditing } from "./editor/drafts";
import { ScreenEditor } from "./editor/screen-editor";
import { Sheet } from "./sheet";

async function saveAsImage(within: HTMLElement | null, file: string): Promise<void> {
  const sheet = within?.querySelector<HTMLElement>(".sheet");
  const { toBlob } = await import("html-to-image");
  const image =
    sheet &&
    (await toBlob(sheet, {
      pixelRatio: 2,
      style: { zoom: "1" },
      backgroundColor: getComputedStyle(sheet).backgroundColor,
      includeQueryParams: true,
    }));
  if (image) download(`${file.replace(/^.*\/|\.\w+$/g, "")}.png`, image);
}

export function ScreenWindow({ file, zoom }: ContentProps): ReactElement {
  const loaded = useTopic("screen", { file });
  const session = useStore(live.session);
  // A lost connection does not end the editing, as the work must not vanish from sight.
  const mayEdit = session?.role === "operator" && session.system.configurable;
  const isEditing = useStore(editedFiles).includes(file) && mayEdit;
  const box = useRef<HTMLDivElement>(null);
  const setWishes = useContext(FrameContext);
  const read = loaded && "screen" in loaded ? loaded : undefined;
  useEffect(() => {
    const problems = read?.problems ?? [];
    const tools = read && !isEditing && (
      <>
        {problems.length > 0 && (
          <span title={problems.map(({ line, message }) => `Line ${line}: ${message}`).join("\n")}>
            <Tag>{counted(problems.length, "note")}</Tag>
          </span>
        )}
        <IconButton icon={Camera} label="Save as PNG" onClick={() => attempt(saveAsImage(box.current, file))} />
        {mayEdit && <IconButton icon={Pencil} label="Edit the screen" onClick={() => startEditing(file)} />}
      </>
    );
    setWishes({
      title: read?.screen.title,
      isBare: read?.screen.caption === false && !isEditing,
      fills: isEditing && !!read,
      tools,
    });
    return () => setWishes({});
  }, [read, file, isEditing, mayEdit, setWishes]);
  if (!read) return <p className="empty danger">{loaded && "error" in loaded && loaded.error}</p>;
  return (
    <div ref={box} className="column grow">
      {isEditing ? (
        <ScreenEditor file={file} stored={read} />
      ) : (
        <Sheet screen={read.screen} zoom={zoom ?? read.screen.zoom ?? 1} />
      )}
    </div>
  );
}
