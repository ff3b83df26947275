import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { median, report } from "./rig/measuring.js";
import { temporaryFolder } from "./rig/projects.js";

const BLOCKS = 300;
const ITEMS_EACH = 200;
const FORMULAS = 3000;
const MAIN = fileURLToPath(new URL("../src/cli/main.js", import.meta.url));

const each = (count: number, text: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => text(index)).join("");
const itemName = (block: number, item: number): string => `SUBSYSTEM_${block}_CHANNEL_${item}`;
const widthOf = (item: number): number => [1, 7, 8, 12, 4, 16, 32][item % 7] ?? 8;

const blk = each(BLOCKS, (block) => {
  const items = each(ITEMS_EACH, (item) => `    ${itemName(block, item).padEnd(34)} , , , ${widthOf(item)};\r\n`);
  return `Packet${block} MOT\r\n{\r\n${items}}\r\n`;
});
const qlf = each(FORMULAS, (index) => {
  const [block, item] = [index % BLOCKS, Math.floor(index / BLOCKS)];
  return `EU(Raw="Packet${block}.${itemName(block, item)}") := fPolynomial([${index}, 0.25, 1.5e-4], Raw) / 2\r\n`;
});

/** The same items, every twentieth with a calibrator. */
const types = each(14, (index) => {
  const terms = '<PolynomialCalibrator><Term coefficient="0.25" exponent="1"/></PolynomialCalibrator>';
  const calibrator = index < 7 ? "" : `<DefaultCalibrator>${terms}</DefaultCalibrator>`;
  return `<IntegerParameterType name="T${index}"><IntegerDataEncoding sizeInBits="${widthOf(index)}">${calibrator}</IntegerDataEncoding></IntegerParameterType>\n`;
});
const parameters = each(BLOCKS, (block) =>
  each(
    ITEMS_EACH,
    (item) => `<Parameter name="${itemName(block, item)}" parameterTypeRef="T${(item % 7) + (item % 20 ? 0 : 7)}"/>\n`,
  ),
);
const containers = each(BLOCKS, (block) => {
  const entries = each(ITEMS_EACH, (item) => `<ParameterRefEntry parameterRef="${itemName(block, item)}"/>\n`);
  return `<SequenceContainer name="Packet${block}"><EntryList>${entries}</EntryList></SequenceContainer>\n`;
});
const xtce = `<SpaceSystem name="Craft"><TelemetryMetaData><ParameterTypeSet>${types}</ParameterTypeSet><ParameterSet>${parameters}</ParameterSet><ContainerSet>${containers}</ContainerSet></TelemetryMetaData></SpaceSystem>`;

/** A new process each time, as a user has it: Node's start counts, and nothing is warmed up. */
function secondsToCheck(files: Readonly<Record<string, string>>): Promise<number> {
  const folder = temporaryFolder({ "gseos.ini": `[Config]\nLoad = ${Object.keys(files).join(" ")}`, ...files });
  return median(5, async () => {
    const started = performance.now();
    execFileSync(process.execPath, [MAIN, "check", folder], { stdio: "pipe" });
    return (performance.now() - started) / 1000;
  });
}

const megabytes = (text: string): string => `${(text.length / 1e6).toFixed(1)} MB`;
report(
  `60,000 items (${megabytes(blk)} of .blk) and 3,000 formulas`,
  await secondsToCheck({ "a.blk": blk, "a.qlf": qlf }),
  "s",
);
report(`The same from ${megabytes(xtce)} of XTCE`, await secondsToCheck({ "a.xml": xtce }), "s");
