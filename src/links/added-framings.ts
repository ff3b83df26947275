import { InputError, quoted } from "../files/diagnostics.js";
import type { Framing } from "./framers/framer.js";
import type { FramingKind } from "./framing-settings.js";

/** Gets the entries of the link's section, with their keys in lower case. */
export type MakeFraming = (settings: Readonly<Record<string, string>>) => Framing;

/** The framings of plug-ins. Links are read before any plug-in runs, so these are looked up when first used. */
export class AddedFramings {
  private readonly makers = new Map<string, MakeFraming>();

  constructor(
    /** Whether the project has a plug-in, and so whether an unknown name may turn out to be right. */
    readonly areExpected: boolean,
  ) {}

  add(name: string, make: MakeFraming): void {
    this.makers.set(name.toLowerCase(), make);
  }

  kind(name: string): FramingKind {
    return {
      configure: ({ section }) => {
        const settings = Object.fromEntries(section.everyEntry().map(({ key, value }) => [key.toLowerCase(), value]));
        let made: { readonly by: MakeFraming; readonly framing: Framing } | undefined;
        const current = (): Framing => {
          const make = this.makers.get(name.toLowerCase());
          if (!make) throw new InputError(`no plug-in has added the framing ${quoted(name)}`);
          if (made?.by !== make) made = { by: make, framing: make(settings) };
          return made.framing;
        };
        return { open: (sink) => current().open(sink), wrap: (payload) => current().wrap(payload) };
      },
    };
  }
}
