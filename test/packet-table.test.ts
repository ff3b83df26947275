import { expect, it } from "vitest";
import { loaded } from "./support/xtce.js";

it.each([
  ["plainly", 'name,type,bits,units,coefficients\nTemp,int,16,°C,"-1.5, 0.5"\n,fill,8,,\nMode,uint,8,-,n/a'],
  [
    "with a title, empty rows and spaces",
    "Oven packet,,\n\n Name , Data Type ,Bits,Unit,C0,C1,\n Temp , INT ,16.0,°C,-1.5,5E-1,\n,,,,,,\n# spare\nx,fill,8\nMode,uint8_t\n,,,\n",
  ],
  [
    "with semicolons and decimal commas",
    'sep=;\r\nName;Type;Bits;Units;Coefficients\r\nTemp;int;16;°C;-1,5 0,5\r\n;fill;8;;\r\n="Mode";uint;8;;\r\n',
  ],
  [
    "with tabs, and offsets in any order",
    "bits\tname\toffset\ttype\tc1\tc0\tunit\n8\tMode\t24\tunsigned integer\n16\tTemp\t0\tinteger\t0,5\t−1,5\t°C",
  ],
])("reads a table that is saved %s", async (_, table) => {
  const { converted, item, faults } = await loaded({ "Oven.csv": table });
  expect(faults).toEqual([]);
  expect(converted("Oven", "fffe 00 03")).toEqual({ Temp: -2.5, Mode: 3 });
  expect(item("Oven.Temp").unit).toBe("°C");
});

it("puts a primary header ahead of a table for CCSDSPy, and reads its arrays", async () => {
  const table = 'name,data_type,bit_length\nN,uint,8\nSome,uint(N),16\nGrid,"uint(2, 2)",4\nWord,str,16';
  expect((await loaded({ "p.csv": table })).raw("p", "0805c0000006 01 0102 1234 4869")).toMatchObject({
    PKT_APID: 5,
    Some: [258],
    Grid: [1, 2, 3, 4],
    Word: "Hi",
  });
  const { raw } = await loaded({ "p.csv": "name,data_type,bit_length\nRest,uint(expand),8\nCrc,uint,16" });
  expect(raw("p", "0805c0000004 010203 beef")).toMatchObject({ Rest: [1, 2, 3], Crc: 0xbeef });
});

it("routes several packets by their APIDs", async () => {
  const table = "packet,apid,name,type,bits,byte order\nHK,0x10,V,uint,16,little\n,,I,uint,8,\nEvent,17,Code,uint,8,";
  const { route, raw } = await loaded({ "p.csv": table });
  expect([route("0010c000000000"), route("0011c000000000")]).toEqual(["HK", "Event"]);
  expect(raw("HK", "0010c0000002 0102 03")).toMatchObject({ V: 0x201, I: 3 });
});

it("names each fault's line, and defines no block from a table that has one", async () => {
  const table =
    'name,type,bits,description,owner,c1\nA,uint,8,"two\nlines"\nB,flaot,32\nC,float,12\nD,uint,\nE,uint,1.000\nF,uint,8,,,"1,234"';
  const { faults, definitions } = await loaded({ "p.csv": table });
  expect(faults).toEqual([
    '1 warning: the column "owner" has no meaning here, and is ignored',
    expect.stringMatching(/^4 error: the type is uint, .* not "flaot"/),
    "5 error: a float has 32 or 64 bits, not 12",
    "6 error: this row needs its number of bits",
    '7 error: bits must be a plain whole number, not "1.000"',
    expect.stringMatching(/^8 error: "1,234" may have a decimal comma/),
  ]);
  expect(definitions.catalog.get("p")).toBeUndefined();
});

it.each([
  ["a,b\n1,2", "1 error: a packet table needs a line with the headings name, type and bits"],
  ["name,type,bits\nA,uint,8,9", "2 error: this row has more cells"],
  ['name,type,bits\n"A,uint,8', "2 error: this is not sound CSV"],
  ["name,type,bits,scale,offset\nA,uint,8,2,8", "1 error: give a calibration in the columns c0 and c1"],
])("refuses %j", async (table, fault) => {
  expect((await loaded({ "p.csv": table })).faults).toEqual([expect.stringContaining(fault)]);
});
