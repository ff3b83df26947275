import { type LucideIcon, Search } from "lucide-react";
import type { ComponentProps, ReactElement, ReactNode } from "react";

export function classes(...names: (string | false | null | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

type ButtonProps = ComponentProps<"button"> & { icon?: LucideIcon; look?: "primary" | "hazard" | "quiet" };

export function Button({ icon: Icon, look, className, children, ...props }: ButtonProps): ReactElement {
  return (
    <button type="button" className={classes("button", look, className)} {...props}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  pressed,
  className,
  ...props
}: ButtonProps & { label: string; pressed?: boolean }): ReactElement {
  return (
    <Button
      look="quiet"
      className={classes("icon", className)}
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      {...props}
    />
  );
}

type SearchProps = Omit<ComponentProps<"input">, "onChange"> & { label: string; onChange(text: string): void };

export function SearchBox({ label, onChange, className, ...props }: SearchProps): ReactElement {
  return (
    <span className={classes("search", className)}>
      <Search />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        onChange={(event) => onChange(event.target.value)}
        {...props}
      />
    </span>
  );
}

type SelectProps<T> = Omit<ComponentProps<"select">, "value" | "onChange"> & {
  value: T;
  /** Values, or pairs of a value and its label. */
  options: readonly (NoInfer<T> | readonly [NoInfer<T>, string])[];
  onChange(value: NoInfer<T>): void;
};

export function Select<T extends string | number>({
  value,
  options,
  onChange,
  ...props
}: SelectProps<T>): ReactElement {
  const pairs = options.map((option): readonly [T, string] =>
    typeof option === "object" ? option : [option, String(option)],
  );
  // A value that is not on offer must still show as itself, not as the first option.
  if (!pairs.some(([known]) => known === value)) pairs.push([value, String(value)]);
  return (
    <select value={value} onChange={(event) => onChange(pairs[event.target.selectedIndex]?.[0] ?? value)} {...props}>
      {pairs.map(([option, label]) => (
        <option key={option} value={option}>
          {label}
        </option>
      ))}
    </select>
  );
}

export type Tone = "good" | "caution" | "danger" | "invalid";

/** A state in a word, so that its colour is never the only sign. */
export function Tag({
  tone,
  icon: Icon,
  children,
}: {
  tone?: Tone;
  icon?: LucideIcon;
  children: ReactNode;
}): ReactElement {
  return (
    <span className={classes("tag", tone)}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}
