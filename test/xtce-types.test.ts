import { describe, expect, it } from "vitest";
import { comparison, container, dimensions, dynamic, fixed, integer, loaded, tag, xtce } from "./support/xtce.js";

/** A block B with one item X of the type T, between N and Z. */
const withType = (...types: string[]) =>
  loaded({
    "a.xml": xtce({ types, parameters: { N: "u8", X: "T", Z: "u8" }, containers: [container("B", ["N", "X", "Z"])] }),
  });
const float = (attributes: string) => tag("FloatParameterType", 'name="T"', `<FloatDataEncoding ${attributes}/>`);
const text = (size: string, charset = "UTF-8") =>
  tag("StringParameterType", 'name="T"', tag("StringDataEncoding", `encoding="${charset}"`, size));
const buffer = (bits: number, more = "") => tag("SizeInBits", "", tag("Fixed", "", fixed(bits)), more);
const binary = (size: string) =>
  tag("BinaryParameterType", 'name="T"', tag("BinaryDataEncoding", "", tag("SizeInBits", "", size)));
const calibrated = (calibrator: string, alarm = "") =>
  integer("T", 8, "", tag("DefaultCalibrator", "", calibrator), alarm);
const polynomial = (...terms: number[][]) =>
  tag(
    "PolynomialCalibrator",
    "",
    ...terms.map(([factor, power]) => `<Term coefficient="${factor}" exponent="${power}"/>`),
  );
const spline = (attributes: string) =>
  tag(
    "SplineCalibrator",
    attributes,
    ...[
      [20, 300],
      [0, 0],
      [10, 100],
    ].map(([x, y]) => `<SplinePoint raw="${x}" calibrated="${y}"/>`),
  );
const LITTLE = 'byteOrder="leastSignificantByteFirst"';
const ZERO = "<TerminationChar>00</TerminationChar>";

describe("raw values", () => {
  it.each([
    ["two's complement", integer("T", 16, 'encoding="twosComplement"'), "fffe", -2],
    ["XTCE 1.1's spelling of it", integer("T", 8, 'encoding="twosCompliment"'), "80", -128],
    ["64 bits", integer("T", 64), "ffffffffffffffff", 2n ** 64n - 1n],
    ["little-endian", integer("T", 32, LITTLE), "01020304", 0x04030201],
    [
      "a list of bytes",
      integer("T", 16, "", tag("ByteOrderList", "", '<Byte byteSignificance="0"/><Byte byteSignificance="1"/>')),
      "0102",
      0x201,
    ],
    ["a float", float(""), "3fc00000", 1.5],
    ["a little-endian double", float(`sizeInBits="64" ${LITTLE}`), "000000000000f8bf", -1.5],
    ["a text in a buffer", text(buffer(32)), "48690000", "Hi"],
    ["a text that ends within its buffer", text(buffer(32, "<TerminationChar>0A</TerminationChar>")), "48690a21", "Hi"],
    ["a terminated text", text(tag("SizeInBits", "", ZERO)), "c3a900", "é"],
    ["a text after its size", text(tag("SizeInBits", "", '<LeadingSize sizeInBitsOfSizeTag="8"/>')), "024869", "Hi"],
    ["a text after its size, in a buffer", text(buffer(40, "<LeadingSize/>")), "0001486921", "H"],
    ["a text of a told size", text(tag("Variable", 'maxSizeInBits="64"', dynamic("N", 8))), "486921", "Hi!"],
    [
      "a text in a buffer of a told size",
      text(tag("Variable", 'maxSizeInBits="64"', dynamic("N", 8), '<LeadingSize sizeInBitsOfSizeTag="8"/>')),
      "014869",
      "H",
    ],
    [
      "a terminated text for Yamcs",
      text(tag("Variable", 'maxSizeInBits="64"', dynamic("_yamcs_ignore"), ZERO)),
      "4800",
      "H",
    ],
    ["UTF-16", text(buffer(32), "UTF-16LE"), "4800ac20", "H€"],
    ["bytes", binary(fixed(16)), "0102", [1, 2]],
    ["bytes of a told size", binary(dynamic("N", 8, -8)), "0102", [1, 2]],
    ["no bytes", binary(dynamic("N", 8, -24)), "", []],
    [
      "bytes of a size in a list",
      binary(
        tag(
          "DiscreteLookupList",
          "",
          ...[2, 3].map((n) => tag("DiscreteLookup", `value="${8 * (4 - n)}"`, comparison("N", n))),
        ),
      ),
      "07",
      [7],
    ],
    [
      "an array",
      tag("ArrayParameterType", 'name="T" arrayTypeRef="u4"', dimensions(fixed(1), fixed(2))),
      "123456",
      [1, 2, 3, 4, 5, 6],
    ],
    [
      "rows of a told number",
      tag("ArrayParameterType", 'name="T" arrayTypeRef="u4"', dimensions(dynamic("N", 1, -2), fixed(1))),
      "1234",
      [1, 2, 3, 4],
    ],
    ["a type that inherits its encoding", tag("IntegerParameterType", 'name="T" baseType="u16"'), "0102", 258],
  ])("reads %s, and the item after it", async (_, type, hex, value) => {
    const { raw, faults } = await withType(type);
    expect(faults).toEqual([]);
    expect(raw("B", `03 ${hex} 2a`)).toMatchObject({ N: 3, X: value, Z: 42 });
  });

  it("gives no value from an item on whose size makes no sense", async () => {
    const { raw } = await withType(binary(dynamic("N", 8, -32)));
    expect(raw("B", "03 01 02 03")).toEqual({ N: 3, X: [], Z: undefined });
  });

  it("keeps an integer of over 64 bits as bytes, and passes over what it cannot read, naming each", async () => {
    const wide = await withType(integer("T", 72));
    expect(wide.raw("B", "00 010203040506070809 2a")).toMatchObject({ X: [1, 2, 3, 4, 5, 6, 7, 8, 9], Z: 42 });
    expect(wide.faults).toEqual(["2 warning: T is kept as bytes, and not made a number"]);
    const odd = await withType(float('encoding="DEC"'));
    expect(odd.raw("B", "00 01020304 2a")).toEqual({ N: 0, Z: 42 });
    expect(odd.faults).toEqual([
      "2 warning: the encoding DEC with 32 bits is not supported, so its bits are passed over",
    ]);
  });
});

describe("converted values", () => {
  const operation = (...steps: string[]) =>
    tag(
      "MathOperationCalibrator",
      "",
      ...steps.map((step) =>
        tag(step === "" ? "ThisParameterOperand" : /\d/.test(step) ? "ValueOperand" : "Operator", "", step),
      ),
    );
  const states = tag(
    "EnumerationList",
    "",
    '<Enumeration value="1" label="Safe &quot;A&quot;"/><Enumeration value="4" maxValue="9" label="Run"/>',
  );
  const enumerated = tag("EnumeratedParameterType", 'name="T"', "<IntegerDataEncoding/>", states);
  const context = (parameter: string) =>
    tag(
      "ContextCalibratorList",
      "",
      tag(
        "ContextCalibrator",
        "",
        tag("ContextMatch", "", comparison(parameter, 9, 'comparisonOperator="&gt;" useCalibratedValue="false"')),
        tag("Calibrator", "", polynomial([100, 1])),
      ),
    ) + tag("DefaultCalibrator", "", polynomial([2, 1]));

  it.each([
    ["a polynomial in any order", calibrated(polynomial([0.5, 2], [-1, 0])), "04", 7],
    ["a negative power", calibrated(polynomial([2, -1])), "04", 0.5],
    ["a spline", calibrated(spline("")), "0f", 200],
    ["a spline past its end", calibrated(spline("")), "15", NaN],
    ["a spline that extrapolates", calibrated(spline('extrapolate="true"')), "15", 320],
    ["steps", calibrated(spline('order="0"')), "13", 100],
    ["an operation", calibrated(operation("10", "", "-", "2", "^", "4", "/")), "04", 9],
    ["a calibrator for its own range", integer("T", 8, "", context("X")), "0a", 1000],
    ["the default outside that range", integer("T", 8, "", context("X")), "09", 18],
    ["a label", enumerated, "01", 'Safe "A"'],
    ["a label for a range", enumerated, "07", "Run"],
    ["a value with no label", enumerated, "02", 2],
    ["a boolean", tag("BooleanParameterType", 'name="T" oneStringValue="On"', "<IntegerDataEncoding/>"), "05", "On"],
    [
      "a time",
      tag(
        "AbsoluteTimeParameterType",
        'name="T"',
        tag("Encoding", 'scale="0.5" offset="10"', "<IntegerDataEncoding/>"),
      ),
      "05",
      12.5,
    ],
  ])("gives %s", async (_, type, hex, value) => {
    const { converted, faults } = await withType(type);
    expect(faults).toEqual([]);
    expect(converted("B", `00 ${hex} 00`).X).toBe(value);
  });

  it.each([
    [integer("T", 8, 'encoding="signMagnitude"'), "85", -5],
    [integer("T", 8, 'encoding="onesComplement"'), "fa", -5],
    [integer("T", 16, 'encoding="BCD"'), "0402", 42],
    [integer("T", 16, 'encoding="packedBCD"'), "1942", 1942],
    [float('encoding="MILSTD_1750A"'), "50000004", 10],
    [float('encoding="MILSTD_1750A"'), "9fffff04", -12 - 2 ** -19],
    [float('encoding="MILSTD_1750A" sizeInBits="48"'), "a00000ff0000", -0.375],
    [float('sizeInBits="16"'), "c500", -5],
    [float('sizeInBits="16"'), "0001", 2 ** -24],
    [float('sizeInBits="16"'), "7c00", Infinity],
  ])("decodes %s %s by a conversion, and says so", async (type, hex, value) => {
    const { converted, faults } = await withType(type);
    expect(converted("B", `00 ${hex} 00`).X).toBe(value);
    expect(faults).toEqual([expect.stringMatching(/^2 warning: the raw value of a \w+ number is its bits/)]);
  });

  it("never converts by a calibrator that another parameter may have overruled", async () => {
    const { converted, faults, definitions } = await withType(integer("T", 8, "", context("N")));
    expect(converted("B", "0a 03 00").X).toBe(3);
    expect(faults).toEqual([expect.stringMatching(/^2 warning: a ContextCalibrator that depends on other parameters/)]);
    const calculation = definitions.formulas.calculation(definitions.formulas.expression("B_X"));
    expect([calculation.now([3n, 10n]), calculation.now([3n, 9n])]).toEqual([300, 6]);
  });
});

describe("limits, units and descriptions", () => {
  const alarm = (ranges: string, attributes = "") =>
    tag("DefaultAlarm", "", tag("StaticAlarmRanges", attributes, ranges));

  it("makes yellow and red of the five levels, on the calibrated value", async () => {
    const ranges =
      '<WatchRange maxInclusive="30"/><WarningRange minInclusive="-5" maxInclusive="40"/><CriticalRange minInclusive="-10" maxInclusive="60"/><SevereRange maxInclusive="90"/>';
    const { limits, definitions } = await withType(calibrated(polynomial([2, 1]), alarm(ranges)));
    expect(limits("B.X")).toEqual({ redLow: -10, yellowLow: -5, yellowHigh: 30, redHigh: 60 });
    expect(definitions.meanings.limited[0].converter.now(4)).toBe(8);
  });

  it("leaves an excluded end outside", async () => {
    const ranges = alarm('<WarningRange minExclusive="1" maxExclusive="8"/>');
    expect((await withType(integer("T", 8, "", "", ranges))).limits("B.X")).toEqual({ yellowLow: 2, yellowHigh: 7 });
    expect((await withType(calibrated(polynomial([2, 1]), ranges))).limits("B.X")).toEqual({
      yellowLow: 1 + 2 ** -52,
      yellowHigh: 8 - 2 ** -50,
    });
  });

  it("names the alarms that it cannot raise", async () => {
    const { limits, faults } = await withType(
      integer(
        "T",
        8,
        "",
        "",
        `${alarm('<WarningRange minInclusive="1"/>', 'rangeForm="inside"')}\n<ContextAlarmList><ContextAlarm/></ContextAlarmList>`,
      ),
    );
    expect(limits("B.X")).toBeUndefined();
    expect(faults).toEqual([
      '2 warning: rangeForm="inside" is not supported, so there are no limits',
      "3 warning: ContextAlarmList is not supported, and is ignored",
    ]);
  });

  it("keeps any text as text", async () => {
    const notes =
      '<LongDescription>a; } "b"\n# * c</LongDescription><UnitSet><Unit>m</Unit><Unit power="-2">s</Unit></UnitSet>';
    const { item, faults } = await withType(integer("T", 8, "", "", notes));
    expect([item("B.X").unit, item("B.X").description, faults]).toEqual(["m s^-2", 'a; } "b" # * c', []]);
  });
});
