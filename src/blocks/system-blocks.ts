import { Diagnostics } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { parseBlockFile } from "./blk-file.js";
import type { BlockDefinition } from "./definition.js";

export const BUILT_IN = "(built in)";

// Recordings and linked stations depend on these layouts: add blocks, but never change one.
const LAYOUTS = `
CMDSTRING { abyData[512] ,,, 8; }
BINCOMMAND INTEL { byChan ,,, 16; Len ,,, 16; abyData[256] ,,, 8; }
MESSAGE { MSG_TYPE ,,, 32; App_Name[10] ,,, 8; Message[80] ,,, 8; }
ConsoleOut INTEL { Len ,,, 32; Truncated ,,, 8; WindowState ,,, 8; Text[1024] ,,, 8; }
RecComment { Title1[60] ,,, 8; Title2[60] ,,, 8; Comment[180] ,,, 8; }
RecBlockStatus INTEL { Handle ,,, 16; Name[32] ,,, 8; Stamp ,,, 32; Time ,,, 32; Size ,,, 32; }
DSACtrl INTEL {
  dwTotal ,,, 32; dwTotalFree ,,, 32; wFreeCnt ,,, 16; wIterations ,,, 16;
  dwAllocCalls ,,, 32; dwFreeCalls ,,, 32; dwFailCnt ,,, 32;
}
UnroutedPacket {
  Version ,,, 3; Type ,,, 1; SecondaryHeader ,,, 1; Apid ,,, 11;
  SequenceFlags ,,, 2; SequenceCount ,,, 14; Length ,,, 16; Data[65536] ,,, 8;
}
LogOut INTEL { Len ,,, 32; Color ,,, 24; Attributes ,,, 8; File[128] ,,, 8; Text[256] ,,, 8; }
`;

export const SYSTEM_BLOCKS: readonly BlockDefinition[] = parseBlockFile(
  new SourceText(BUILT_IN, LAYOUTS),
  new Diagnostics(),
);

export type SystemBlockName =
  | "CMDSTRING"
  | "BINCOMMAND"
  | "MESSAGE"
  | "ConsoleOut"
  | "LogOut"
  | "RecComment"
  | "RecBlockStatus"
  | "DSACtrl"
  | "UnroutedPacket";

export function isSystemBlock(name: string): boolean {
  return SYSTEM_BLOCKS.some((definition) => definition.name === name);
}

/** Each with the name that GSEOS 6 gave it. */
export const TEXT_COMMAND_BLOCKS: readonly string[] = ["CMDSTRING", "CmdString"];
export const BINARY_COMMAND_BLOCKS: readonly string[] = ["BINCOMMAND", "BinCmd"];

/** Whether a block of this name can move hardware. */
export function isCommandBlock(name: string): boolean {
  return TEXT_COMMAND_BLOCKS.includes(name) || BINARY_COMMAND_BLOCKS.includes(name);
}
