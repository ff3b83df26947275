import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { base, comparison, container, dimensions, entry, fixed, loaded, tag, xtce } from "./support/xtce.js";

const number = (name: string, encoding: string, inner = "", more = "") =>
  tag("IntegerArgumentType", `name="${name}"`, tag("IntegerDataEncoding", encoding, inner), more);
const terms = (...factors: number[]) =>
  tag(
    "DefaultCalibrator",
    "",
    tag(
      "PolynomialCalibrator",
      "",
      ...factors.map((factor, power) => `<Term coefficient="${factor}" exponent="${power}"/>`),
    ),
  );
const text = (name: string, size: string) =>
  tag("StringArgumentType", `name="${name}"`, tag("StringDataEncoding", "", size));
const TYPES = [
  number(
    "Level",
    'sizeInBits="16" encoding="twosComplement" byteOrder="leastSignificantByteFirst"',
    "",
    tag("ValidRangeSet", "", '<ValidRange minInclusive="-5" maxExclusive="300"/>'),
  ),
  number("Volts", "", terms(1, 10)),
  number("Curved", "", terms(0, 1, 1)),
  tag(
    "EnumeratedArgumentType",
    'name="Side"',
    '<IntegerDataEncoding/><EnumerationList><Enumeration value="1" label="A"/><Enumeration value="2" label="Side &lt;B&gt;"/></EnumerationList>',
  ),
  tag("BooleanArgumentType", 'name="Switch" oneStringValue="On" zeroStringValue="Off"', "<IntegerDataEncoding/>"),
  tag("FloatArgumentType", 'name="Real"', "<FloatDataEncoding/>"),
  tag("BinaryArgumentType", 'name="Key"', tag("BinaryDataEncoding", "", tag("SizeInBits", "", fixed(16)))),
  tag("ArrayArgumentType", 'name="Pair" arrayTypeRef="u4"', dimensions(fixed(1))),
  text("Sized", tag("Variable", 'maxSizeInBits="40"', "<LeadingSize/>")),
  text("Ended", tag("SizeInBits", "", "<TerminationChar>00</TerminationChar>")),
];

const sends = (name: string) => `<ArgumentRefEntry argumentRef="${name}"/>`;
const constant = (hex: string, bits: number, name = "") =>
  `<FixedValueEntry name="${name}" binaryValue="${hex}" sizeInBits="${bits}"/>`;
const declared = (list: string[]) =>
  tag(
    "ArgumentList",
    "",
    ...list
      .map((one) => one.split(" "))
      .map(
        ([name, type, initial]) =>
          `<Argument name="${name}" argumentTypeRef="${type}" ${initial ? `initialValue="${initial}"` : ""}/>`,
      ),
  );
const command = (
  name: string,
  list: string[],
  entries = list.map((one) => sends(one.split(" ")[0])),
  inherits = "",
  more = "",
) =>
  `\n${tag("MetaCommand", `name="${name}"`, declared(list), tag("CommandContainer", `name="${name}"`, tag("EntryList", "", ...entries), inherits), more)}`;
const database = (...commands: string[]) =>
  xtce({
    parameters: { Id: "u8", Counter: "u8" },
    containers: [container("Head", ["Id", entry("Counter")])],
    more: tag("CommandMetaData", "", tag("ArgumentTypeSet", "", ...TYPES), tag("MetaCommandSet", "", ...commands)),
  });

const PACKET = command(
  "Packet",
  ["Apid u11", "Opcode u8", "Side Side A"],
  [
    constant("02", 5),
    sends("Apid"),
    constant("c000", 16),
    constant("00", 16, "Length"),
    sends("Opcode"),
    sends("Side"),
  ],
).replace('name="Packet"', '$& abstract="true"');
const HEAT = command(
  "Heater-Set",
  ["Level Level", "On Switch true"],
  [sends("On"), sends("Level")],
  base("Packet"),
  `${tag(
    "BaseMetaCommand",
    'metaCommandRef="Packet"',
    tag(
      "ArgumentAssignmentList",
      "",
      '<ArgumentAssignment argumentName="Apid" argumentValue="0x65"/><ArgumentAssignment argumentName="Opcode" argumentValue="9"/>',
    ),
  )}<DefaultSignificance consequenceLevel="critical"/>`,
);

it("inherits a packet, fills in its length, and takes the command's own arguments first", async () => {
  const { command: send, definitions, faults } = await loaded({ "a.xml": database(PACKET, HEAT) });
  expect(send("Heater_Set(-2)")).toBe("1065c0000004090101feff");
  expect(send('Heater_Set(299, Off, "Side <B>")')).toBe("1065c00000040902002b01");
  expect(() => send("Heater_Set(300)")).toThrow("Level must be from -5 to 299");
  expect(definitions.dictionary.commands).toMatchObject([{ mnemonic: "Heater_Set", critical: true }]);
  expect(faults).toEqual([
    "6 warning: Length is left blank here, so each command gets its packet's true length instead",
  ]);
});

it.each([
  ["Real", "1.5", "3fc00000"],
  ["Volts", "2.5", "1a"],
  ["Key", "0xbeef", "beef"],
  ["Pair", "1, 2", "12"],
  ["Sized", '"abc"', "0003616263"],
  ["Ended", '"abc"', "61626300"],
])("sends an argument of the type %s, the same after import", async (type, value, hex) => {
  const cwd = folderWith({ "a.xml": database(command("Go", [`X ${type}`], [sends("X"), constant("ff", 8)])) });
  await umbilical(["import", "a.xml", "-o", "."], { cwd });
  for (const name of ["a.xml", "a.cpd"])
    expect((await loaded({ [name]: readFileSync(join(cwd, name)) })).command(`Go(${value})`)).toBe(`${hex}ff`);
});

it("refuses a text that is too long and bytes that are not plainly bytes", async () => {
  const { command: send } = await loaded({
    "a.xml": database(command("Say", ["X Sized"]), command("Unlock", ["X Key"])),
  });
  expect(() => send('Say("abcd")')).toThrow("X holds 3 bytes, not 4");
  for (const value of ["1234", "0x12"]) expect(() => send(`Unlock(${value})`)).toThrow("2 bytes in hexadecimal");
});

it("gives parameters the values of the restriction criteria, and asks for the others", async () => {
  const { command: send } = await loaded({
    "a.xml": database(command("Go", ["X u8"], undefined, base("Head", comparison("Id", 255)))),
  });
  expect(send("Go(1, Counter=7)")).toBe("ff0701");
});

it("builds on a telemetry header whose members are restricted, and fills in the length that nothing gives", async () => {
  const members =
    '<MemberList><Member name="Top" typeRef="u4"/><Member name="Flag" typeRef="u1"/><Member name="Apid" typeRef="u11"/></MemberList>';
  const criteria = [
    comparison("Id/Top", 1),
    comparison("Id/Flag", 0),
    comparison("Id.Apid", 5),
    comparison("Count", 0),
  ];
  const { command: send } = await loaded({
    "a.xml": xtce({
      types: [tag("AggregateParameterType", 'name="Id"', members)],
      parameters: { Id: "Id", Count: "u16", Length: "u16" },
      containers: [container("Head", ["Id", "Count", "Length"])],
      more: tag(
        "CommandMetaData",
        "",
        tag("MetaCommandSet", "", command("Go", ["X u16"], undefined, base("Head", ...criteria))),
      ),
    }),
  });
  expect(send("Go(7)")).toBe("1005000000010007");
});

it("leaves out a command that it could send only in part, and names a check that it does not make", async () => {
  const { definitions, faults } = await loaded({
    "a.xml": database(
      command("Bend", ["X Curved"]),
      command(
        "Maybe",
        ["X u8"],
        [tag("ArgumentRefEntry", 'argumentRef="X"', tag("IncludeCondition", "", comparison("Id", 1)))],
      ),
      command(
        "Go",
        ["X u8"],
        undefined,
        "",
        "<TransmissionConstraintList><TransmissionConstraint/></TransmissionConstraintList>",
      ),
    ),
  });
  expect(definitions.dictionary.commands.map(({ mnemonic }) => mnemonic)).toEqual(["Go"]);
  expect(faults).toEqual([
    "5 warning: an argument's calibrator that is not linear is not supported, so Bend is left out",
    "7 warning: an IncludeCondition in a command is not supported, so Maybe is left out",
    "8 warning: TransmissionConstraintList is not supported, and is ignored",
  ]);
});
