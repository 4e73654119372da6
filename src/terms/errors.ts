/** A place in an input. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** One finding about an input, with all that is needed to print it under a caret. */
export interface Diagnostic extends Place {
  readonly severity: 'error' | 'warning';
  /** Stable, in kebab case, such as `unknown-prefix`. */
  readonly code: string;
  readonly message: string;
  /** How many characters the caret underlines. */
  readonly length?: number;
  /** The text of the line. */
  readonly excerpt?: string;
  readonly hint?: string;
}

export interface ErrorDetails extends Place {
  readonly hint?: string;
  readonly cause?: unknown;
  readonly diagnostics?: readonly Diagnostic[];
}

/**
 * Every error that Ponens throws on purpose. Branch on `code`, which is stable; the message is for people.
 * A code that ends in `-limit` means that a limit was reached.
 */
export class PonensError extends Error implements Place {
  override readonly name: string = 'PonensError';
  readonly code: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly hint?: string;
  /** Every finding, when one run over an input made several. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(code: string, message: string, details: ErrorDetails = {}) {
    const place = formatPlace(details);
    super(place ? `${place}: ${message}` : message, 'cause' in details ? { cause: details.cause } : undefined);
    const { file, line, column, hint } = details;
    this.code = code;
    this.file = file;
    this.line = line;
    this.column = column;
    this.hint = hint;
    this.diagnostics = details.diagnostics ?? [{ severity: 'error', code, message, file, line, column, hint }];
  }
}

/** `file:line:column`, as far as known. */
export function formatPlace({ file, line, column }: Place): string {
  if (line === undefined) return file ?? '';
  if (file === undefined) return column === undefined ? `line ${line}` : `line ${line}, column ${column}`;
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
