/** Times are shown in UTC everywhere, as a test's logs are read in many places. */
export function formatTime(time: number, milliseconds = false): string {
  return formatMoment(time).slice(11, milliseconds ? 23 : 19);
}

export function formatMoment(time: number): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? "" : date.toISOString().replace("T", " ").slice(0, 23);
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatRate(perSecond: number): string {
  return `${perSecond >= 99.5 || perSecond === 0 ? formatCount(Math.round(perSecond)) : perSecond.toPrecision(2)}/s`;
}

export function formatBytes(bytes: number): string {
  const step = Math.max(0, Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10)));
  const amount = bytes / 1024 ** step;
  return `${amount.toFixed(step > 0 && amount < 100 ? 1 : 0)} ${["B", "kB", "MB", "GB", "TB"][step]}`;
}

export function formatDuration(milliseconds: number): string {
  const seconds = Math.max(0, milliseconds / 1000);
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 3600 ? `${Math.floor(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Whether a text holds every word of a search, in any letter case. */
export function matches(text: string, search: string): boolean {
  const folded = text.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => folded.includes(word));
}

/** Reads what `formatMoment` writes, with or without its later parts. NaN for anything else. */
export function parseMoment(text: string): number {
  const [, date, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+)Z?)?$/.exec(text.trim()) ?? [];
  return Date.parse(`${date}T${time}Z`);
}
