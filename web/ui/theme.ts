import { rememberedStore, Store } from "./store";

export type Theme = "light" | "dark";

export const themeChoice = rememberedStore<Theme | "system">("theme", "system");
export const theme = new Store<Theme>("light");

export function followTheme(): void {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const apply = (): void => {
    const choice = themeChoice.get();
    const chosen = choice === "system" ? (prefersDark.matches ? "dark" : "light") : choice;
    document.documentElement.dataset.theme = chosen;
    theme.set(chosen);
  };
  prefersDark.addEventListener("change", apply);
  themeChoice.subscribe(apply);
  apply();
}

/** A colour of the theme, for drawing on a canvas. */
export function themeColor(name: string, within: Element = document.documentElement): string {
  return getComputedStyle(within).getPropertyValue(`--${name}`).trim();
}

/** Libraries that add style sheets must mark them with this, or the page's policy blocks them. */
export const STYLE_NONCE: string = document.querySelector("meta[name=style-nonce]")?.getAttribute("content") ?? "";
