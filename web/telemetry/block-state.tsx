import { Clock } from "lucide-react";
import type { ReactElement } from "react";
import type { BlockSummary } from "../../src/server/features/blocks";
import { Tag } from "../ui/controls";
import { formatRate } from "../ui/format";

export function BlockState({ block }: { block: BlockSummary }): ReactElement {
  if (block.count === 0) return <span className="muted">–</span>;
  if (block.stale) return <Tag icon={Clock}>stale</Tag>;
  return <span className="muted live-only">{block.rate > 0 ? formatRate(block.rate) : "live"}</span>;
}

/** The project's own blocks, then the system's. */
export function inListOrder(blocks: readonly BlockSummary[] = []): BlockSummary[] {
  return blocks.filter((block) => block.selectable).toSorted((a, b) => Number(a.system) - Number(b.system));
}
