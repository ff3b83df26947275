import { expect, it } from "vitest";
import { numberText, printf } from "./number-text";

it.each([
  ["%5.1f V", -2.26, " -2.3 V"],
  ["%+08.2f", 3.5, "+0003.50"],
  ["%.2E", 12_345, "1.23E+04"],
  ["%g", 100_000, "100000"],
  ["%g", 0.000_012_5, "1.25e-05"],
  ["%g", 0, "0"],
  ["%-4d%%", 7, "7   %"],
])("formats %s as C does", (format, value, expected) => {
  expect(printf(format, value)).toBe(expected);
});

it("keeps every digit of a wide integer, and shows none of a number that does not fit", () => {
  expect(numberText("18446744073709551615", { style: "hexadecimal" }, 64)).toBe("FFFFFFFFFFFFFFFF");
  expect([999, 1000, -999].map((value) => numberText(value, { style: "decimal", digits: 3 }))).toEqual([
    "999",
    "###",
    "-999",
  ]);
  expect(numberText("NaN", { style: "binary" })).toBe("NaN");
});
