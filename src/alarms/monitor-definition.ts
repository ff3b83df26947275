import type { Place } from "../files/diagnostics.js";
import type { Calculable } from "../formulas/formulas.js";
import type { Severity } from "./alarm-list.js";

export interface MailAction {
  readonly kind: "email";
  readonly host: string;
  readonly port: number;
  readonly tls: "Auto" | "Required" | "Off";
  readonly user?: string;
  /** The name of the environment variable that holds the password. */
  readonly passwordVariable?: string;
  readonly from: string;
  readonly to: readonly string[];
  readonly subject: string;
  readonly body: string;
  readonly quota: number;
  /** In milliseconds. */
  readonly quotaPeriod: number;
}

export type Action =
  | { readonly kind: "message"; readonly text: string }
  | { readonly kind: "log"; readonly file: string; readonly text: string }
  | { readonly kind: "command"; readonly command: string }
  | { readonly kind: "python"; readonly call: string }
  | MailAction;

export interface MonitorDefinition {
  readonly name: string;
  readonly severity: Severity;
  readonly item: string;
  readonly conversion?: string;
  readonly conditionText: string;
  /** Of `Value` and `Delta`. */
  readonly condition: Calculable;
  /** How many samples in a row must meet the condition. */
  readonly count: number;
  /** Within how many seconds; 0 for any time. */
  readonly timeout: number;
  /** Whether it fires again while the condition goes on holding. */
  readonly repeats: boolean;
  readonly actions: readonly Action[];
  readonly place: Place;
}
