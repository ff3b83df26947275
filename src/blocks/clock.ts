let origin = performance.timeOrigin;

/**
 * The wall clock in milliseconds since 1970, with a fraction. The fraction comes from the monotonic
 * clock, which is tied to the wall clock again after a step, a drift or a laptop's sleep.
 */
export function now(): number {
  const wall = Date.now();
  const elapsed = performance.now();
  // Reading twice keeps a pause between the two clocks from passing for a step.
  if (origin + elapsed < wall - 20 || origin + elapsed > Date.now() + 20) origin = Date.now() + 0.5 - elapsed;
  return origin + elapsed;
}
