/** Cubic interpolation of values at ordered times, at `count` equally spaced times from the first to the last. */
export function resample(times: readonly number[], values: readonly number[], count: number): Float64Array {
  const last = times.length - 1;
  const degree = Math.min(3, last);
  const duration = times[last] - times[0];
  let interval = 0;
  return new Float64Array(count).map((_, index) => {
    const time = times[0] + (duration * index) / (count - 1);
    while (interval < last - 1 && (time - times[interval + 1]) * duration > 0) interval++;
    const first = Math.max(0, Math.min(last - degree, interval - 1));
    let sum = 0;
    for (let i = first; i <= first + degree; i++) {
      let weight = 1;
      for (let j = first; j <= first + degree; j++) if (j !== i) weight *= (time - times[j]) / (times[i] - times[j]);
      sum += weight * values[i];
    }
    return sum;
  });
}
