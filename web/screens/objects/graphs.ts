import type { DataObject } from "../../../src/screens/screen";

/** A context whose x runs along the array and whose y is the way that values rise, both from 0. */
export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly length: number;
  readonly height: number;
  readonly color: string;
}

const INVALID = "#c040e0";

function shareOf(value: number, range: readonly [number, number]): number {
  return Math.max(0, Math.min(1, (value - range[0]) / (range[1] - range[0] || 1)));
}

/** Without a range of its own, a graph fits its data. */
function rangeOf({ yRange, autoScale }: DataObject, values: Float64Array): readonly [number, number] {
  if (yRange && !autoScale) return yRange;
  let [low, high] = [0, 0];
  for (const value of values) {
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return [low, high];
}

function drawBars({ context, length, height, color }: Surface, object: DataObject, values: Float64Array): void {
  const { barWidth = 100, barMode = "max" } = object;
  const range = rangeOf(object, values);
  const bars = Math.min(values.length, Math.max(1, Math.floor(length)));
  const pitch = length / bars;
  for (let bar = 0; bar < bars; bar++) {
    const group = values.subarray(
      Math.floor((bar * values.length) / bars),
      Math.floor(((bar + 1) * values.length) / bars),
    );
    const value =
      barMode === "mean"
        ? group.reduce((sum, one) => sum + one) / group.length
        : group.reduce((a, b) => Math[barMode](a, b));
    const width = values.length > 1 ? Math.max(1, (pitch * barWidth) / 100) : pitch;
    const start = bar * pitch + (pitch - width) / 2;
    context.fillStyle = Number.isNaN(value) ? INVALID : color;
    context.fillRect(
      Math.round(start),
      0,
      Math.round(start + width) - Math.round(start),
      Number.isNaN(value) ? 3 : height * shareOf(value, range),
    );
  }
}

function drawCurve({ context, length, height, color }: Surface, object: DataObject, values: Float64Array): void {
  const { xRange: [first, last] = [0, values.length - 1], lineWidth = 1.5 } = object;
  const range = rangeOf(object, values);
  let isDown = false;
  Object.assign(context, { strokeStyle: color, lineWidth, lineJoin: "round", lineCap: "round" });
  context.beginPath();
  for (const [index, value] of values.entries()) {
    const [x, y] = [(length * (index - first)) / (last - first || 1), height * shareOf(value, range)];
    if (!isDown) context.moveTo(x, y);
    isDown = !Number.isNaN(value);
    if (isDown) context.lineTo(x, y);
  }
  context.stroke();
}

/** From dark to light, so that it also reads in grey and to the colour-blind. */
const RAMP = [
  [13, 8, 40],
  [70, 20, 130],
  [160, 40, 125],
  [235, 95, 70],
  [252, 180, 50],
  [250, 252, 190],
] as const;

function paletteOf(color: (share: number) => readonly number[]): Uint32Array {
  return new Uint32Array(
    Uint8ClampedArray.from(Array.from({ length: 256 }, (_, step) => [...color(step / 255), 255]).flat()).buffer,
  );
}

function ramp(share: number): number[] {
  const position = share * (RAMP.length - 1);
  const [below = RAMP[0], above = RAMP[0]] = [RAMP[Math.floor(position)], RAMP[Math.ceil(position)]];
  return below.map((channel, index) => channel + ((above[index] ?? 0) - channel) * (position % 1));
}

const PALETTES = {
  linear: paletteOf(ramp),
  grey: paletteOf((share) => [255 * share, 255 * share, 255 * share]),
  log: paletteOf((share) => ramp(Math.log1p(255 * share) / Math.log(256))),
};
const pixels = new OffscreenCanvas(1, 1);

function drawBitmap({ context, length, height }: Surface, object: DataObject, values: Float64Array): void {
  const { xRange, palette = "linear", fixedSize } = object;
  const width = Math.max(
    1,
    Math.min(values.length, Math.round(xRange ? Math.abs(xRange[1] - xRange[0]) : Math.sqrt(values.length))),
  );
  const image = new ImageData(width, Math.ceil(values.length / width));
  const [words, colors, range] = [new Uint32Array(image.data.buffer), PALETTES[palette], rangeOf(object, values)];
  for (let index = 0; index < values.length; index++)
    words[index] = colors[Math.round(255 * shareOf(values[index] ?? NaN, range))] ?? 0;
  Object.assign(pixels, { width, height: image.height }).getContext("2d")?.putImageData(image, 0, 0);
  const [across, up] = fixedSize ? [width * devicePixelRatio, image.height * devicePixelRatio] : [length, height];
  // Shrinking without smoothing would drop whole rows, and any hot pixel in them.
  context.imageSmoothingEnabled = across < width || up < image.height;
  context.drawImage(pixels, 0, 0, across, up);
}

export const PAINTERS = { bargraph: drawBars, yx: drawCurve, bitmap: drawBitmap };

export function numbersOf(values: readonly (number | string | null)[]): Float64Array {
  // Text, such as "NaN" or a wide integer's digits, converts as it should; a missing value would become 0.
  return new Float64Array((values.includes(null) ? values.map((value) => value ?? NaN) : values) as number[]);
}
