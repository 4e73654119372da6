import { ENCODING_HEAD, Recoder } from '../io/encoding.js';
import { formatOfMediaType, formatOfPath, type RdfFormat } from '../io/formats.js';
import { PonensError } from '../terms/errors.js';
import type { RdfDocument } from './backend.js';
import { badRequest } from './failures.js';
import { RDF_TYPES } from './negotiation.js';

/** The parameters of a URL and of a form. */
export class Parameters {
  private readonly values: URLSearchParams;

  constructor(...encoded: string[]) {
    const text = encoded.join('&').replace(/^\?/, '');
    try {
      // URLSearchParams would put U+FFFD in place of bytes that are not UTF-8.
      decodeURIComponent(text.replace(/%(?![0-9a-f]{2})/gi, '%25'));
    } catch {
      throw badRequest('a parameter is not percent-encoded UTF-8');
    }
    this.values = new URLSearchParams(text);
  }

  get names(): string[] {
    return [...this.values.keys()];
  }

  optional(name: string): string | undefined {
    const [value, another] = this.values.getAll(name);
    if (another !== undefined) throw badRequest(`the parameter "${name}" is given twice`);
    return value;
  }

  required(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw badRequest(`the parameter "${name}" is missing`);
    return value;
  }

  /** In lower case. */
  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.optional(name)?.toLowerCase() as Choice | undefined;
    if (value === undefined || choices.includes(value)) return value;
    throw badRequest(`the parameter "${name}" must be ${choices.filter(Boolean).join(' or ')}`);
  }

  /** A switch is on when it is there without a value. */
  isOn(name: string): boolean {
    return (this.choice(name, ['', 'true', 'false']) ?? 'false') !== 'false';
  }
}

export function mediaTypeIn(request: Request): string {
  return (request.headers.get('content-type') ?? '').split(';')[0].trim().toLowerCase();
}

export function unsupportedType(given: string, wanted: Iterable<string>): PonensError {
  const message = `the Content-Type must be one of ${[...wanted].join(', ')}${given && `, not ${given}`}`;
  return new PonensError('unsupported-media-type', message);
}

export async function bodyText(request: Request, limit: number): Promise<string> {
  return decoded(await bodyBytes(request, limit), request.headers.get('content-type'));
}

/** The document in the body, or those in a form's files. */
export async function bodyDocuments(request: Request, limit: number): Promise<RdfDocument[]> {
  const type = mediaTypeIn(request);
  if (type !== 'multipart/form-data') {
    const format = formatOf(type);
    return [{ format, text: await bodyText(request, limit) }];
  }
  const body = new Response(await bodyBytes(request, limit), { headers: request.headers });
  const form = await body.formData().catch(() => Promise.reject(badRequest('the form data is malformed')));
  const documents: RdfDocument[] = [];
  for (const [name, part] of form) {
    if (typeof part === 'string') throw badRequest(`the form's field "${name}" is not a file`);
    const format = formatOfMediaType(part.type) ?? formatOfPath(part.name) ?? formatOf(part.type);
    documents.push({ format, text: decoded(Buffer.from(await part.arrayBuffer()), part.type) });
  }
  return documents;
}

function formatOf(type: string): RdfFormat {
  const format = formatOfMediaType(type) ?? RDF_TYPES.get(type);
  if (format) return format;
  throw unsupportedType(type, RDF_TYPES.keys());
}

async function bodyBytes({ headers, body }: Request, limit: number): Promise<Buffer<ArrayBuffer>> {
  if ((headers.get('content-encoding') ?? 'identity').toLowerCase() !== 'identity') {
    throw new PonensError('unsupported-media-type', 'the body must not be compressed');
  }
  const tooLarge = (): PonensError =>
    new PonensError('body-limit', `the body is larger than the limit of ${limit} bytes`);
  if (Number(headers.get('content-length')) > limit) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  // Cancelling would close the connection before the client has heard why.
  for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
    if ((size += chunk.length) > limit) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** In the `charset` if there is one, else as the bytes show. Nothing is guessed. */
function decoded(bytes: Buffer, contentType: string | null): string {
  const [, charset] = /;\s*charset="?([^\s";]+)/i.exec(contentType ?? '') ?? [];
  const refuse = (): never => {
    throw badRequest(
      `the body is not valid ${charset ?? 'UTF-8'}`,
      'name its encoding in the Content-Type, as charset=…',
    );
  };
  if (charset === undefined || /^utf-?16$/i.test(charset)) {
    const recoder = new Recoder(bytes.subarray(0, ENCODING_HEAD), { onWarning: refuse });
    return recoder.push(bytes).toString() + recoder.end().toString();
  }
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof RangeError)
      throw new PonensError('unsupported-media-type', `the charset ${charset} is unknown`);
    return refuse();
  }
}
