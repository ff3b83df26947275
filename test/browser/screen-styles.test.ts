import { describe, expect, it } from "vitest";
import { openPage, pixelsOf } from "../support/browser.js";
import { lacksProgram } from "../support/needs.js";
import { screenFile } from "../support/screens.js";
import { scripted } from "../support/scripts.js";

const RED_DOT = Buffer.from(
  "424d3a000000000000003600000028000000010000000100000001001800000000000400000000000000000000000000000000000000" +
    "0000ff00",
  "hex",
);
const FILES = {
  "p.blk":
    "HK { Byte ,,, 8; Real ,,, 32 FLOAT; Wide ,,, 64; List[4] ,,, 8; Long[65536] ,,, 16; } Quiet { N ,,, 8; } Fast { Real ,,, 32 FLOAT; List[4] ,,, 8; }",
  "p.qlf": "Half(x) := x / 2\nInverse(x) := 1 / x\nScaled(x, k) := x * k",
  "p.tr":
    'Mode { 0, "Off"; 1-255, "On", WHITE on GREEN; }\nImage: Name="Lit" File="img/dot.bmp"\nImageMap: Lamp { 1-255, Lit; }',
  "p.alarm": "Alarm Band, 10, 20, 100, 200",
  "img/dot.bmp": RED_DOT,
};

const data = (item: string, style: string, more = {}, meaning = {}) => ({
  type: "data",
  source: { item, ...meaning },
  style,
  ...more,
});

/** Shows the objects in a grid, each 200 by 100 pixels. */
async function shown(...objects: object[]) {
  const placed = objects.map((object, n) => ({ rect: [210 * (n % 4), 110 * (n >> 2), 200, 100], ...object }));
  const bench = await scripted({ ...FILES, "s.scr": screenFile(placed) });
  expect(bench.problems().join()).not.toContain("error");
  const page = await openPage(bench.urls.operator);
  const object = (index: number) => page.locator(`.object[data-index="${index}"]`);
  await object(0).waitFor({ state: "attached" });
  return {
    ...bench,
    page,
    object,
    texts: () => page.locator(".object").allTextContents(),
    pixels: (index: number, ...points: number[][]) => pixelsOf(object(index).locator("canvas"), ...points),
    /** Whether each point has been painted. */
    async inked(index: number, ...points: number[][]) {
      return (await pixelsOf(object(index).locator("canvas"), ...points)).map(([, , , alpha]) => alpha > 0);
    },
  };
}

describe.skipIf(lacksProgram("chromium"))("a screen", () => {
  it("writes numbers in every style", async () => {
    const { send, texts } = await shown(
      ...["binary", "octal", "decimal", "signed", "hexadecimal"].map((style) => data("HK.Byte", style)),
      data("HK.Byte", "hexadecimal", { hexPrefix: true, digits: 4 }),
      data("HK.Byte", "decimal", { digits: 2 }),
      data("HK.Real", "float", { format: "%.2f V" }),
      data("HK.Wide", "decimal"),
      data("HK.List", "text"),
      data("HK.Byte", "casting", {}, { textReference: "Mode" }),
      { ...data("", "float"), source: { expression: "Scaled", arguments: [{ item: "HK.Byte" }, { constant: 0.25 }] } },
    );
    send("HK", { Byte: 0xc9, Real: 1.256, Wide: 2n ** 64n - 1n, List: [60, 98, 62, 0] });
    await expect
      .poll(async () => (await texts()).map((text) => text.trim()))
      .toEqual([
        ...[
          "11001001",
          "311",
          "201",
          "-55",
          "C9",
          "0x00C9",
          "##",
          "1.26 V",
          "18446744073709551615",
          "<b>",
          "On",
          "50.25",
        ],
      ]);
  });

  it("gives each doubtful value a look of its own, and tells all about the one under the pointer", async () => {
    const { send, object, page, server } = await shown(
      data("HK.List[0]", "decimal", {}, { alarm: "Band" }),
      data("HK.List[1]", "decimal", {}, { alarm: "Band" }),
      data("HK.List[2]", "decimal", {}, { alarm: "Band" }),
      data("Quiet.N", "decimal"),
      data("HK.Byte", "decimal", {}, { staleAfter: 0.1 }),
      { ...data("", "float"), source: { expression: "Inverse", arguments: [{ item: "HK.Byte" }] } },
      data("HK.Gone", "decimal"),
    );
    send("HK", { List: [100, 101, 201] });
    const cells = page.locator(".object span");
    await expect
      .poll(() => cells.evaluateAll((all) => all.map(({ dataset }) => `${dataset.state} ${dataset.limit}`.trim())))
      .toEqual(["fresh ok", "fresh yellowHigh", "fresh redHigh", "never", "stale", "error", "unknown"]);
    const looks = () =>
      cells.evaluateAll((all) =>
        all.map((cell) => {
          const { color, backgroundColor, backgroundImage, textDecorationLine } = getComputedStyle(cell);
          return [
            /^\d/.test(cell.textContent) || cell.textContent,
            color,
            backgroundColor,
            backgroundImage,
            textDecorationLine,
          ].join();
        }),
      );
    expect(new Set(await looks()).size).toBe(7);
    await object(2).hover();
    await expect
      .poll(() => page.getByRole("tooltip").innerText())
      .toMatch(/HK.List\[2\].*Raw\s+201.*red high 200.*Age/s);
    const sheetLook = () =>
      page
        .locator(".value")
        .first()
        .evaluate((value) => {
          const { filter, opacity } = getComputedStyle(value);
          return `${filter} ${opacity}`;
        });
    const online = await sheetLook();
    await server.close();
    await expect.poll(sheetLook).not.toBe(online);
  });

  it("draws bars from each of the eight corners and sides", async () => {
    const corners = {
      "1L": [0, 1],
      "2L": [1, 1],
      "3L": [1, 0],
      "4L": [0, 0],
      "1R": [0, 1],
      "2R": [1, 1],
      "3R": [1, 0],
      "4R": [0, 0],
    };
    const { send, inked } = await shown(
      ...Object.keys(corners).map((orientation) => data("HK.List", "bargraph", { orientation, yRange: [0, 100] })),
    );
    send("HK", { List: [60, 0, 0, 0] });
    for (const [index, [orientation, [right, low]]] of Object.entries(corners).entries()) {
      const point = (along: number, up: number) => {
        const [x, y] = orientation.endsWith("L") ? [along, up] : [up, along];
        return [right ? 1 - x : x, low ? 1 - y : y];
      };
      await expect
        .poll(() => inked(index, point(0.1, 0.1), point(0.1, 0.55), point(0.1, 0.65), point(0.55, 0.1)), {
          message: orientation,
        })
        .toEqual([true, true, false, false]);
    }
  });

  it("narrows bars, and reduces crowded ones to their least, mean or greatest", async () => {
    const { send, inked } = await shown(
      data("HK.List", "bargraph", { yRange: [0, 1], barWidth: 50 }),
      ...["min", "mean", "max"].map((barMode) => data("HK.Long[0:400]", "bargraph", { yRange: [0, 100], barMode })),
    );
    send("HK", { List: [1, 1, 1, 1], Long: Array.from({ length: 400 }, (_, n) => (n % 2 ? 80 : 20)) });
    await expect.poll(() => inked(0, [0.03, 0.5], [0.125, 0.5], [0.25, 0.5])).toEqual([false, true, false]);
    const heights = [0.9, 0.6, 0.3, 0.1].map((y) => [0.5, y]);
    await expect
      .poll(async () => Promise.all([1, 2, 3].map(async (n) => (await inked(n, ...heights)).filter(Boolean).length)))
      .toEqual([1, 2, 3]);
  });

  it("paints bitmaps in three palettes, two scales and two sizes, and a curve", async () => {
    const bitmap = (more: object) =>
      data("HK.List", "bitmap", { xRange: [0, 2], yRange: [0, 200], orientation: "4L", ...more });
    const { send, pixels, inked } = await shown(
      bitmap({ palette: "grey" }),
      bitmap({ palette: "grey", autoScale: true }),
      bitmap({ palette: "linear" }),
      bitmap({ palette: "log" }),
      bitmap({ fixedSize: true }),
      data("HK.List", "yx", { yRange: [0, 100], lineWidth: 4 }),
    );
    send("HK", { List: [0, 20, 40, 100] });
    const quarters = [
      [0.25, 0.25],
      [0.75, 0.25],
      [0.25, 0.75],
      [0.75, 0.75],
    ];
    const greys = async (index: number) => (await pixels(index, ...quarters)).map(([red]) => red);
    await expect.poll(() => greys(0)).toEqual([0, 26, 51, 128]);
    await expect.poll(() => greys(1)).toEqual([0, 51, 102, 255]);
    const [linear, log] = [await greys(2), await greys(3)];
    expect(linear).toEqual([...new Set(linear)].sort((a, b) => a - b));
    expect([log[0], log[1] > linear[3]]).toEqual([linear[0], true]);
    expect(await inked(4, [0.005, 0.01], [0.02, 0.04])).toEqual([true, false]);
    expect(await inked(5, [1 / 3, 0.8], [2 / 3, 0.6], [1 / 3, 0.5])).toEqual([true, true, false]);
  });

  it("plots traces against time and against arrivals, and keeps a spike among NaN and infinity", async () => {
    const red = { color: "#ff0000", yRange: [0, 100], lineWidth: 2 };
    const { send, object } = await shown(
      data("Fast.Real", "yt", { ...red, xRange: [0, 120] }),
      data("Fast.List", "yt", {
        ...red,
        updateMode: "arrival",
        xRange: [0, 5],
        traceColors: ["#00ff00", "#0000ff", "#000000"],
      }),
    );
    const rowsOf = (index: number, color: number[]) =>
      object(index)
        .locator("canvas")
        .evaluate((canvas: HTMLCanvasElement, wanted) => {
          const {
            data: bytes,
            width,
            height,
          } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const rows = [];
          for (let at = 0; at < bytes.length; at += 4)
            if (bytes[at + 3] > 60 && wanted.every((part, n) => Math.abs(bytes[at + n] - part) < 40))
              rows.push(1 - at / 4 / width / height);
          return [Math.min(...rows), Math.max(...rows)].map((share) => Math.round(5 * share) * 20);
        }, color);
    const special = { 500: 80, 200: Number.NaN, 300: Infinity };
    for (let n = 0; n < 900; n++)
      send("Fast", { Real: special[n] ?? 20, List: [20, 40, 60, 80] }, Date.now() - 50_000 + 50 * n);
    await expect.poll(() => rowsOf(0, [255, 0, 0])).toEqual([20, 80]);
    await expect.poll(() => rowsOf(1, [0, 255, 0])).toEqual([40, 40]);
    expect(await rowsOf(1, [0, 0, 255])).toEqual([60, 60]);
  });

  it("shows shapes, text, scales and images", async () => {
    const { send, object, page } = await shown(
      { type: "rectangle", color: "#112233", background: "#44556680", lineWidth: 3 },
      { type: "roundedRectangle" },
      { type: "ellipse" },
      { type: "line", rising: true },
      { type: "text", text: "<i>Bus</i>", bold: true, fontSize: 20 },
      { type: "scale", axis: "x", xRange: [0, 50] },
      { type: "image", file: "IMG\\Dot.bmp" },
      data("HK.Byte", "image", {}, { imageMap: "Lamp" }),
    );
    const css = (index: number, ...names: string[]) =>
      object(index).evaluate((element, all) => all.map((name) => getComputedStyle(element)[name]).join(" "), names);
    expect(await css(0, "borderColor", "backgroundColor", "borderWidth")).toBe(
      "rgb(17, 34, 51) rgba(68, 85, 102, 0.5) 3px",
    );
    expect([await css(1, "borderRadius"), await css(2, "borderRadius")]).toEqual([
      expect.stringMatching(/^[1-9]\d*px/),
      "50%",
    ]);
    expect(await object(3).locator("line").getAttribute("y1")).toBe("100");
    expect([await object(4).innerText(), await css(4, "fontSize")]).toEqual(["<i>Bus</i>", "20px"]);
    expect(await object(5).locator("text").allTextContents()).toEqual(expect.arrayContaining(["0", "20", "40"]));
    await expect
      .poll(() =>
        object(6)
          .locator("img")
          .evaluate((image: HTMLImageElement) => image.naturalWidth),
      )
      .toBe(1);
    send("HK", { Byte: 1 });
    await expect.poll(() => object(7).locator("span").getAttribute("style")).toContain("dot.bmp");
    const download = page.waitForEvent("download");
    await page.getByLabel("Save as PNG").click();
    const [start] = await (await (await download).createReadStream()).toArray();
    expect([start.toString("latin1", 1, 4), start.readUInt32BE(16)]).toEqual(["PNG", 2 * 834]);
  });

  it("scrolls to the end of a long array with only the cells in sight", async () => {
    const { send, object } = await shown(data("HK.Long", "decimal"));
    send("HK", { Long: Array.from({ length: 65_536 }, (_, n) => n) });
    const cells = object(0).locator("span");
    await expect.poll(() => cells.first().textContent()).toBe("0");
    await object(0)
      .locator(".value")
      .evaluate((box) => box.scrollTo(0, 1e9));
    await expect.poll(() => cells.last().textContent()).toBe("65535");
    expect(await cells.count()).toBeLessThan(100);
  });
});
