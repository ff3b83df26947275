import { type Block, Sample } from "../blocks/block.js";
import { copySpan } from "../blocks/bytes.js";

const TOTAL_BYTES = 32 * 2 ** 20;
const LARGEST_PAGE = 768 * 1024;
const FIRST_PAGE = 4096;
/** A record is a time, a length and the bytes. */
const RECORD_HEAD = 12;
const ORIGIN = { name: "History" };

interface Page {
  view: DataView;
  used: number;
}

/** Keeps each block's latest arrivals, so that a new plot starts with a past. */
export class RecentSamples {
  /** By handle: the page being filled, and the one before it. */
  private pages: ({ current: Page; previous?: Page } | undefined)[] = [];
  private blockCount = 0;

  add(sample: Sample): void {
    const size = RECORD_HEAD + sample.length;
    let page = this.pages[sample.block.handle]?.current;
    if (!page || page.used + size > page.view.byteLength) page = this.makeRoom(sample.block.handle, size);
    if (!page) return;
    page.view.setFloat64(page.used, sample.time, true);
    page.view.setUint32(page.used + 8, sample.length, true);
    copySpan(sample, page.view, page.used + RECORD_HEAD);
    page.used += size;
  }

  /** Oldest first. The samples are good until the next `add`. */
  *of(block: Block): Generator<Sample> {
    const pages = this.pages[block.handle];
    for (const page of [pages?.previous, pages?.current]) {
      for (let at = 0; page && at < page.used; ) {
        const length = page.view.getUint32(at + 8, true);
        yield new Sample(block, page.view, at + RECORD_HEAD, length, page.view.getFloat64(at, true), ORIGIN);
        at += RECORD_HEAD + length;
      }
    }
  }

  clear(): void {
    this.pages = [];
    this.blockCount = 0;
  }

  private makeRoom(handle: number, size: number): Page | undefined {
    const pages = this.pages[handle];
    const limit = Math.min(LARGEST_PAGE, Math.floor(TOTAL_BYTES / 2 / (this.blockCount + Number(!pages))));
    if (size > limit) return undefined;
    if (!pages) this.blockCount++;
    const full = pages?.current;
    if (full && full.used + size <= limit) {
      const grown = new Uint8Array(Math.min(limit, 2 * (full.used + size)));
      grown.set(new Uint8Array(full.view.buffer, 0, full.used));
      full.view = new DataView(grown.buffer);
      return full;
    }
    const length = full ? limit : Math.min(limit, Math.max(FIRST_PAGE, size));
    const spare = pages?.previous?.view;
    const current = { view: spare?.byteLength === length ? spare : new DataView(new ArrayBuffer(length)), used: 0 };
    this.pages[handle] = { current, previous: full };
    return current;
  }
}
