import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Diagnostics } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { callText, parseCall } from "./command-call.js";
import { parseCommandFile } from "./cpd-file.js";
import { CommandDictionary } from "./dictionary.js";
import { encodeCommand } from "./encode-command.js";

function read(fields: string, attributes = "") {
  const diagnostics = new Diagnostics();
  const dictionary = new CommandDictionary();
  const source = new SourceText("c.cpd", `<GSEOS>\n<Cmd Mnemonic="C" ${attributes}>\n${fields}</Cmd></GSEOS>`);
  dictionary.define("c.cpd", parseCommandFile(source, diagnostics), diagnostics);
  const bytes = (text: string) => {
    const { command, values } = parseCall(text, dictionary) ?? expect.unreachable();
    return Buffer.from(encodeCommand(command, values)).toString("hex");
  };
  return {
    dictionary,
    bytes,
    faults: diagnostics.all.map(({ line, severity, message }) => `${line} ${severity}: ${message}`),
  };
}

describe("a command definition", () => {
  it("packs the opcode and fields from the most significant bit, with enums, scaling and defaults", () => {
    const { bytes } = read(
      `<Const Value="0" NumBits="7"/><Arg Keyword="Supply" NumBits="1"><Enum Name="A" Value="0"/><Enum Name="B" Value="1"/></Arg>
       <Arg Keyword="Set point" DataRangeLow="0" DataRangeHigh="40" ScaleFactor="100" Default="1"/><ZeroPad NumBits="32"/>`,
      'Opcode="0x21" NumBits="8"',
    );
    expect([bytes("C(B, 12.5)"), bytes("C(A)"), bytes("C(Set_point=0.29, Supply=1)")]).toEqual([
      "210104e2",
      "21000064",
      "2101001d",
    ]);
    expect(() => bytes("C(A, 40.001)")).toThrow("C: Set point must be from 0 to 40, not 40.001");
    expect(() => bytes("C(A, 1, 2)")).toThrow("C takes 2 arguments, not 3");
  });

  it.each([
    ['<Arg NumBits="64"/>', "18446744073709551615", "ffffffffffffffff"],
    ['<Arg NumBits="64" Type="SIGNED"/>', "-9223372036854775808", "8000000000000000"],
    ['<Arg Type="FLOAT32_IEEE"/>', "-1.5e0", "bfc00000"],
    ['<Arg Type="FLOAT64_IEEE"/>', "0.1", "3fb999999999999a"],
    ['<Arg Type="FILENAME" NumBits="32"/>', "'ab'", "61620000"],
    ['<CmdLen NumBits="8" Offset="-1"/><Arg Type="FILENAME"/>', '"a\\"c"', "03612263"],
    [
      '<Arg NumBits="8" StartBit="16"/><Const Value="-1" NumBits="4" StartBit="0"/><Const Value="5" NumBits="4"/>',
      "9",
      "f50009",
    ],
    ['<Arg NumBits="8"/><Inv NumBits="8"/><Copy FromBit="4" NumBits="8"/>', "0x12", "12ed2e"],
    ['<Arg NumBits="8" Type="SIGNED" ScaleFactor="2" Offset="-10"/>', "0.25", "f6"],
    ['<Arg Type="STRING"/><Checksum Algorithm="CRC16"/>', "'123456789'", "31323334353637383929b1"],
    ['<Arg Type="STRING"/><Checksum Algorithm="CRC32"/>', "'123456789'", "313233343536373839cbf43926"],
    ['<Checksum Algorithm="SUM" NumBits="8" ToEnd="Y"/><Arg/>', "0xff02", "01ff02"],
    ['<Arg NumBits="32"/><Checksum Algorithm="XOR" Seed="1"/>', "0x12345678", "12345678444d"],
  ])("encodes %s", (fields, value, expected) => {
    expect(read(fields).bytes(`C(${value})`)).toBe(expected);
  });

  it("refuses every value that its bits cannot hold", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 8 }),
        fc.boolean(),
        fc.bigInt(-(2n ** 65n), 2n ** 65n),
        (size, signed, value) => {
          const encode = () =>
            read(`<Arg NumBits="${8 * size}" Type="${signed ? "SIGNED" : "UNSIGNED"}"/>`).bytes(`C(${value})`);
          const kept = signed ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value);
          if (kept === value) expect(BigInt(`0x${encode()}`)).toBe(BigInt.asUintN(8 * size, value));
          else expect(encode).toThrow("cannot hold");
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  it.each([
    ['<Arg NumBits="x"/>', "3 error: NumBits must be a whole number"],
    ['<Const Value="256" NumBits="8"/>', "3 error: Value has 8 unsigned bits, which cannot hold 256"],
    ["<Args/>", "3 error: a command has no field of the kind Args"],
    ['<Checksum Algorithm="XOR" Words="3"/>', "3 error: Checksum has no Words"],
    ['<Inv NumBits="8"/>', "2 error: C repeats bits that it does not have"],
  ])("leaves out a command with %s", (fields, fault) => {
    const { dictionary, faults } = read(fields);
    expect([dictionary.commands, faults]).toEqual([[], [expect.stringContaining(fault)]]);
  });

  it("leaves to Python whatever is not a plain call, and writes any text as a value", () => {
    const { dictionary } = read('<Arg Type="STRING"/>');
    for (const text of ["C(1 + 1)", "C(010)", "C(1); C(2)", "C(f())", "D(1)"])
      expect(parseCall(text, dictionary)).toBeUndefined();
    const text = '"); C(\\';
    expect(parseCall(callText(dictionary.require("C"), [text]), dictionary)?.values).toEqual([text]);
  });
});
