import { type Diagnostic, messageOf, PonensError } from '../terms/errors.js';

/** An error as plain data: the body of an error response, and how one crosses threads. */
export type Failure = Pick<Diagnostic, 'code' | 'message' | 'line' | 'column' | 'hint'>;

/** Any other `PonensError` is the request's fault, and a 400. */
const STATUSES: ReadonlyMap<string, number> = new Map([
  ['unauthorized', 401],
  ['read-only', 403],
  ['foreign-origin', 403],
  ['foreign-host', 403],
  ['not-found', 404],
  ['method-not-allowed', 405],
  ['not-acceptable', 406],
  ['unwritable-result', 406],
  ['unwritable-triple', 406],
  ['body-limit', 413],
  ['size-limit', 413],
  ['unsupported-media-type', 415],
  ['result-limit', 422],
  ['triple-limit', 422],
  ['regex-limit', 422],
  ['builtin-failed', 422],
  ['unexpected', 500],
  ['not-stored', 500],
  ['missing-dependency', 501],
  ['time-limit', 503],
  ['memory-limit', 503],
  ['aborted', 503],
]);

export function failureOf(error: unknown): Failure {
  if (!(error instanceof PonensError)) return { code: 'unexpected', message: messageOf(error) };
  const { message, line, column, hint } = error.diagnostics.find(({ severity }) => severity === 'error') ?? error;
  return { code: error.code, message, line, column, hint };
}

export function errorOf({ code, message, ...details }: Failure, diagnostics?: readonly Diagnostic[]): PonensError {
  return new PonensError(code, message, { ...details, diagnostics });
}

export function failureResponse(error: unknown, headers: Record<string, string> = {}): Response {
  const failure = failureOf(error);
  if (failure.code === 'unauthorized') headers['WWW-Authenticate'] = 'Bearer';
  return Response.json({ error: failure }, { status: STATUSES.get(failure.code) ?? 400, headers });
}

export function badRequest(message: string, hint?: string): PonensError {
  return new PonensError('bad-request', message, { hint });
}
