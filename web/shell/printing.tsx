import "./printing.css";
import { type ReactElement, useState } from "react";
import type { DesktopWindow } from "../../src/screens/desktop";
import { windowId } from "../../src/screens/desktop-changes";
import type { PrintField } from "../../src/screens/printer-settings";
import { live } from "../connection/live";
import { stationTime } from "../connection/shared";
import { elementOf } from "../desktop/desktop-store";
import { Field } from "../ui/fields";
import { formatMoment } from "../ui/format";
import { ask, type Done, Modal } from "../ui/modal";
import { rememberedStore } from "../ui/store";

const titles = rememberedStore("printTitles", ["", "", "", ""]);
const PIXELS_PER_MILLIMETRE = 96 / 25.4;
const USUAL_AREA = [190, 250] as const;
const HEADING_HEIGHT = 16;

export async function printDialog(window: DesktopWindow | undefined): Promise<void> {
  if (window && (await ask<boolean>((done) => <PrintDialog done={done} />))) printWindow(window);
}

function PrintDialog({ done }: { done: Done<boolean> }): ReactElement {
  const [texts, setTexts] = useState(titles.get());
  const end = (prints: boolean): void => {
    titles.set(texts);
    done(prints);
  };
  return (
    <Modal title="Print" action="Print" onSubmit={() => end(true)} onCancel={() => end(false)}>
      {[0, 1, 2, 3].map((index) => (
        <Field key={index} label={`Title ${index + 1}`}>
          <input
            className="grow"
            value={texts[index] ?? ""}
            onChange={(event) => setTexts(texts.with(index, event.target.value))}
          />
        </Field>
      ))}
    </Modal>
  );
}

export function printWindow(window: DesktopWindow): void {
  const frame = elementOf(windowId(window));
  const content = frame?.querySelector<HTMLElement>(".sheet, .window-content");
  if (frame && content)
    print(
      content.matches(".sheet") ? content : (frame.querySelector(".window-content") ?? content),
      frame.ariaLabel ?? "",
    );
}

export function printDesktop(): void {
  const app = document.querySelector<HTMLElement>(".app");
  if (app) print(app, document.title);
}

/** Prints a still copy, laid out by `[Printer]`. */
function print(original: HTMLElement, caption: string): void {
  const settings = live.session.get()?.printer;
  if (!settings) return;
  const { origin, area = USUAL_AREA, font, fontSize, fields } = settings;
  const sheet = Object.assign(document.createElement("div"), { className: "print-sheet" });
  const [date = "", time = ""] = formatMoment(stationTime()).split(/[ .]/);
  const [Title1 = "", Title2 = "", Title3 = "", Title4 = ""] = titles.get();
  const texts: Record<PrintField, string> = {
    Caption: caption,
    Date: date,
    Time: `${time} UTC`,
    Page: "1",
    Title1,
    Title2,
    Title3,
    Title4,
  };
  const isPlain = Object.keys(fields).length === 0;
  const heading = sheet.appendChild(document.createElement("header"));
  Object.assign(heading.style, { fontFamily: font ?? "", fontSize: `${fontSize}pt` });
  for (const [field, text] of Object.entries(texts) as [PrintField, string][]) {
    const at = fields[field];
    if (!at && (!isPlain || field === "Page")) continue;
    const label = heading.appendChild(Object.assign(document.createElement("span"), { textContent: text }));
    if (at) Object.assign(label.style, { position: "absolute", left: `${at[0]}mm`, top: `${at[1]}mm` });
  }
  const top = isPlain
    ? HEADING_HEIGHT
    : Math.max(
        0,
        ...Object.values(fields)
          .map(([, y]) => y)
          .filter((y) => y < area[1] / 2),
      ) + 8;
  const { offsetWidth: width, offsetHeight: height } = original;
  const scale = Math.min(
    1,
    (area[0] * PIXELS_PER_MILLIMETRE) / width,
    ((area[1] - top) * PIXELS_PER_MILLIMETRE) / height,
  );
  const copy = sheet.appendChild(stillCopy(original));
  Object.assign(copy.style, {
    position: "absolute",
    top: `${top}mm`,
    width: `${width}px`,
    height: `${height}px`,
    transform: `scale(${scale})`,
    transformOrigin: "0 0",
  });
  Object.assign(sheet.style, {
    left: `${origin[0]}mm`,
    top: `${origin[1]}mm`,
    width: `${area[0]}mm`,
    height: `${area[1]}mm`,
  });
  document.querySelector(".print-sheet")?.remove();
  document.body.append(sheet);
  addEventListener("afterprint", () => sheet.remove(), { once: true });
  globalThis.print();
}

function stillCopy(original: HTMLElement): HTMLElement {
  const copy = original.cloneNode(true) as HTMLElement;
  const canvases = copy.querySelectorAll("canvas");
  for (const [index, canvas] of original.querySelectorAll("canvas").entries())
    if (canvas.width > 0 && canvas.height > 0) canvases[index]?.getContext("2d")?.drawImage(canvas, 0, 0);
  return copy;
}
