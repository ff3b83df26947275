import type { Place } from "../files/diagnostics.js";
import type { ChecksumKind } from "./checksums.js";
import type { Exact } from "./exact-number.js";

/** In bytes. */
export const LONGEST_COMMAND = 65_542;

export type ValueType = "unsigned" | "signed" | "float" | "text";

interface Placed {
  /** Counted from the command's first bit. Without it a field follows the one before. */
  readonly startBit?: number;
  readonly bits: number;
  /** Its least significant byte goes first. */
  readonly order?: "little";
}

export interface EnumValue {
  readonly name: string;
  readonly value: Exact;
  readonly description?: string;
}

export interface Argument extends Placed {
  readonly kind: "argument";
  readonly name: string;
  readonly description?: string;
  /** Text of 0 bits takes as many as it needs. */
  readonly type: ValueType;
  readonly enums: readonly EnumValue[];
  readonly default?: string;
  readonly low?: Exact;
  readonly high?: Exact;
  readonly scale?: Exact;
  readonly offset?: Exact;
  /** A text that is bytes in hexadecimal. */
  readonly isHex?: boolean;
  /** For a text: the width of a count of its bytes that goes ahead of it, the byte that ends it, and its greatest size. */
  readonly sizeBits?: number;
  readonly terminator?: number;
  readonly mostBits?: number;
}

export type Field =
  | Argument
  | (Placed & { readonly kind: "constant"; readonly value: bigint })
  /** Zeros up to the next multiple of `bits`. */
  | (Placed & { readonly kind: "padding" })
  /** Without `fromBit`, the bits just before it. */
  | (Placed & { readonly kind: "copy"; readonly fromBit?: number; readonly inverted: boolean })
  | (Placed & { readonly kind: "length"; readonly fromBit: number; readonly unitBits: number; readonly offset: number })
  | (Placed & {
      readonly kind: "checksum";
      readonly algorithm: ChecksumKind;
      readonly fromBit: number;
      /** Whether it covers all that follows it too. */
      readonly toEnd: boolean;
      readonly seed?: number;
    });

export interface CommandDefinition {
  readonly mnemonic: string;
  readonly description: string;
  readonly channel: number;
  readonly critical: boolean;
  readonly fields: readonly Field[];
  readonly arguments: readonly Argument[];
  readonly place: Place;
}

/** A command as forms and help texts show it. */
export interface CommandSummary {
  readonly mnemonic: string;
  readonly description: string;
  readonly channel: number;
  readonly critical: boolean;
  readonly arguments: readonly {
    readonly name: string;
    readonly type: ValueType;
    readonly description?: string;
    readonly enums: readonly string[];
    readonly default?: string;
    readonly low?: string;
    readonly high?: string;
  }[];
}

export function summaryOf(command: CommandDefinition): CommandSummary {
  const { mnemonic, description, channel, critical } = command;
  return {
    mnemonic,
    description,
    channel,
    critical,
    arguments: command.arguments.map((argument) => ({
      name: argument.name,
      type: argument.type,
      description: argument.description,
      enums: argument.enums.map(({ name }) => name),
      default: argument.default,
      low: argument.low?.text,
      high: argument.high?.text,
    })),
  };
}
