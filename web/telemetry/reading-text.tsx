import { Clock } from "lucide-react";
import type { ReactElement } from "react";
import { LIMIT_WORDS } from "../../src/alarms/limits";
import type { Item } from "../../src/blocks/definition";
import type { Reading } from "../../src/station/values/probes";
import type { WireValue } from "../../src/station/values/wire-values";
import { classes, Tag } from "../ui/controls";

/** Nine digits tell any two 32-bit floats apart; the shortest text that does is shown. */
function float32Text(value: number): string {
  const texts = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return String(texts.find((candidate) => Math.fround(candidate) === value) ?? value);
}

function rawText(raw: WireValue | WireValue[] | undefined, item?: Item): string {
  if (Array.isArray(raw)) return raw.map((element) => rawText(element, item)).join(" ");
  if (typeof raw === "number" && item?.type === "float" && item.bits === 32) return float32Text(raw);
  return String(raw ?? "–");
}

/** The state's name or the converted value, where there is one. */
export function meaningText(reading: Reading | undefined): string {
  const named = [reading?.named ?? []].flat();
  const short = (value: WireValue): string =>
    typeof value === "number" && !Number.isInteger(value)
      ? String(Number(value.toPrecision(7)))
      : String(value ?? "error");
  return named.some(Boolean)
    ? named.map((state) => state?.text.trim() ?? "?").join(" ")
    : [reading?.value ?? []].flat().map(short).join(" ");
}

export function hexText(raw: WireValue | WireValue[] | undefined, { type, bits }: Item): string {
  if (type === "float" || raw === undefined || raw === null || Array.isArray(raw)) return "";
  return BigInt.asUintN(bits, BigInt(raw))
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits / 4), "0");
}

export function ReadingText({
  reading,
  item,
  more,
}: {
  reading: Reading | undefined;
  item?: Item;
  more?: boolean;
}): ReactElement {
  return (
    <span className={classes("reading mono", reading?.state !== "fresh" && "stale")}>
      {(!item && meaningText(reading)) || rawText(reading?.raw, item)}
      {more && " …"}
    </span>
  );
}

export function ReadingState({ reading }: { reading: Reading | undefined }): ReactElement | null {
  switch (reading?.state) {
    case "stale":
      return <Tag icon={Clock}>stale</Tag>;
    case "never":
      return <Tag>no data</Tag>;
    case "absent":
      return <Tag tone="caution">short packet</Tag>;
    case "unknown":
      return <Tag tone="invalid">unknown</Tag>;
    case "error":
      return <Tag tone="invalid">formula error</Tag>;
    default: {
      const limit = [reading?.limit ?? []].flat().find((state) => state !== "ok");
      return limit ? (
        <Tag tone={limit === "invalid" ? limit : limit.startsWith("red") ? "danger" : "caution"}>
          {LIMIT_WORDS[limit]}
        </Tag>
      ) : null;
    }
  }
}
