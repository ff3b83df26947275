/** Hands the browser a file to save. */
export function download(name: string, content: Blob | string): void {
  const href = typeof content === "string" ? content : URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  if (typeof content !== "string") setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
