import { isatty } from 'node:tty';
import { formatDiagnostic } from '../rules/diagnostics.js';
import { type Diagnostic, messageOf, PonensError } from '../terms/errors.js';

export const EXIT = { fine: 0, negative: 1, badInput: 2, limit: 3 } as const;

export const CLEAR_LINE = '\r\x1b[K';

/** Whether standard error is a terminal that can redraw a line. */
export function hasTerminal(): boolean {
  // Asking `process.stderr` first would set up its stream, which a quiet run never needs.
  return isatty(2) && process.env.TERM !== 'dumb';
}

/** Writes a line to standard error, over the progress bar if there is one. */
export function note(line: string): void {
  process.stderr.write(`${hasTerminal() ? CLEAR_LINE : ''}${line}\n`);
}

export function printDiagnostic(diagnostic: Diagnostic): void {
  note(`${formatDiagnostic(diagnostic)}\n`);
}

export function usageError(message: string, hint?: string): PonensError {
  return new PonensError('usage', message, { hint });
}

/** Tells the user what went wrong, and gives the exit status for it. */
export function reportFailure(error: unknown): number {
  const known = error instanceof PonensError ? error : unexpected(error);
  known.diagnostics.forEach(printDiagnostic);
  if (process.env.PONENS_DEBUG) console.error(error);
  return exitStatusOf(known);
}

export function exitStatusOf({ code }: PonensError): number {
  return code.endsWith('-limit') ? EXIT.limit : EXIT.badInput;
}

function unexpected(error: unknown): PonensError {
  if (
    error instanceof RangeError &&
    /allocation failed|invalid (typed array|string) length|maximum size/i.test(error.message)
  ) {
    return new PonensError('memory-limit', `out of memory (${error.message})`);
  }
  return new PonensError('unexpected', messageOf(error), { hint: 'set PONENS_DEBUG=1 to see where it happened' });
}
