import { note } from './report.js';

/** Does one stage of a run and, under `--stats`, says what it did, how long it took and the most memory used so far. */
export async function timed<T>(
  flags: { readonly stats?: boolean },
  work: () => T | Promise<T>,
  describe: (result: T) => string,
): Promise<T> {
  if (!flags.stats) return work();
  const start = performance.now();
  const result = await work();
  const milliseconds = Math.round(performance.now() - start);
  note(
    `${describe(result)} in ${milliseconds} ms (peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB)`,
  );
  return result;
}
