import type { Progress } from '../reasoner/slices.js';
import { counted } from '../rules/diagnostics.js';
import { CLEAR_LINE } from './report.js';

/** A run that is shorter shows no bar. */
const FIRST_AFTER_MS = 250;
const REDRAW_AFTER_MS = 100;
const BAR_WIDTH = 24;

interface Terminal {
  readonly columns: number;
  write(text: string): unknown;
}

/** Shows the progress of `work` on one line of a terminal, and clears it at the end. */
export async function withProgressBar<T>(
  terminal: Terminal,
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  const start = Date.now();
  let due = start + FIRST_AFTER_MS;
  let isShown = false;
  try {
    return await work(({ inferred, done, total }) => {
      const now = Date.now();
      if (now < due) return;
      due = now + REDRAW_AFTER_MS;
      isShown = true;
      const bar = '#'.repeat(Math.floor((BAR_WIDTH * Math.min(done, total)) / (total || 1))).padEnd(BAR_WIDTH, '-');
      const line = `reasoning [${bar}] ${counted(inferred, 'triple')} inferred, ${((now - start) / 1000).toFixed(1)} s`;
      // A line that wrapped could not be cleared.
      terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || Infinity) - 1));
    });
  } finally {
    if (isShown) terminal.write(CLEAR_LINE);
  }
}
