import { type CSSProperties, type ReactElement, useEffect, useLayoutEffect, useRef } from "react";

export interface Piece {
  readonly id: number;
  readonly text: string;
  readonly className?: string;
  readonly color?: number;
  readonly attributes?: number;
  onDoubleClick?(): void;
}

const LONGEST_SHOWN = 150_000;

/** Scripts choose colours for a white page, so each keeps its hue at a lightness that suits the theme. */
function styleOf({ color, attributes = 0 }: Piece): CSSProperties {
  const hex = `#${color?.toString(16).padStart(6, "0")}`;
  return {
    color: color ? `light-dark(oklch(from ${hex} min(l, 0.58) c h), oklch(from ${hex} max(l, 0.72) c h))` : undefined,
    fontWeight: attributes & 1 ? 700 : undefined,
    fontStyle: attributes & 2 ? "italic" : undefined,
    textDecoration: attributes & 4 ? "underline" : undefined,
  };
}

interface Props {
  readonly label: string;
  readonly pieces: readonly Piece[];
  readonly search: string;
  /** Counts the presses of Enter in the search box, each of which goes one finding further back. */
  readonly turn: number;
}

/** The end of a growing text. It follows what is added unless the reader has scrolled away. */
export function StyledText({ label, pieces, search, turn }: Props): ReactElement {
  const pane = useRef<HTMLPreElement>(null);
  const atEnd = useRef(true);
  let room = LONGEST_SHOWN;
  const cut = pieces.findLastIndex(({ text }) => {
    room -= text.length;
    return room < 0;
  });
  const pattern = search && new RegExp(`(${search.replace(/[^\w\s]/g, "\\$&")})`, "i");
  useLayoutEffect(() => {
    if (atEnd.current && !search && pane.current) pane.current.scrollTop = pane.current.scrollHeight;
  });
  useEffect(() => {
    const marks = search ? [...(pane.current?.querySelectorAll("mark") ?? [])] : [];
    marks.at(-1 - (turn % marks.length))?.scrollIntoView({ block: "center" });
  }, [search, turn]);
  return (
    <pre
      ref={pane}
      className="text-pane grow"
      role="log"
      aria-label={label}
      onScroll={({ currentTarget: box }) => {
        atEnd.current = box.scrollHeight - box.scrollTop - box.clientHeight < 30;
      }}
    >
      {pieces.slice(Math.max(0, cut)).map((piece) => (
        // biome-ignore lint/a11y/noStaticElementInteractions: a short cut for what the keys do too
        <span key={piece.id} className={piece.className} style={styleOf(piece)} onDoubleClick={piece.onDoubleClick}>
          {pattern
            ? [...piece.text.split(pattern).entries()].map(([at, text]) =>
                at % 2 ? <mark key={at}>{text}</mark> : text,
              )
            : piece.text}
        </span>
      ))}
    </pre>
  );
}
