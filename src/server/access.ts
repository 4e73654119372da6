import { createHash, timingSafeEqual } from 'node:crypto';
import { PonensError } from '../terms/errors.js';

export interface AccessOptions {
  /** If given, a write needs the header `Authorization: Bearer <token>`. */
  readonly token?: string;
  /** Origins whose pages may read and write, such as `https://app.example`. `*` lets any page read, but not write. */
  readonly allowOrigins?: readonly string[];
  /** Names under which the server may be written to, besides `localhost` and loopback addresses. */
  readonly allowHosts?: readonly string[];
}

export function isLoopback(hostname: string): boolean {
  return /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(hostname);
}

/** Decides who may read and who may write. */
export class Access {
  private readonly origins: ReadonlySet<string>;
  private readonly hosts: ReadonlySet<string | undefined>;
  private readonly digest?: Buffer;

  constructor({ token, allowOrigins = [], allowHosts = [] }: AccessOptions) {
    if (token !== undefined && !/^[!-~]+$/.test(token)) {
      throw new PonensError('bad-option', 'the token must be one or more printable ASCII characters, without spaces');
    }
    this.digest = token === undefined ? undefined : digestOf(token);
    this.origins = new Set(allowOrigins.map((origin) => (origin === '*' ? origin : originOf(origin))));
    this.hosts = new Set(
      allowHosts.map((host) => {
        const name = hostnameOf(host) ?? hostnameOf(`[${host}]`);
        if (name) return name;
        throw new PonensError('bad-option', `"${host}" is not a host name`, { hint: 'write it like data.example' });
      }),
    );
  }

  /** The value for `Access-Control-Allow-Origin`, if the request's page may read the answer. */
  allowedOrigin({ headers }: Request): string | undefined {
    const origin = headers.get('origin');
    if (origin !== null && this.origins.has(origin)) return origin;
    return this.origins.has('*') ? '*' : undefined;
  }

  /** A page can have its own name resolve to this machine, and then counts as same-origin. Only `Host` shows it. */
  checkHost(request: Request): void {
    const name = hostnameOf(hostOf(request));
    if (name && (isLoopback(name) || this.hosts.has(name))) return;
    const hint = 'if that name is meant, allow it with --allow-host or allowHosts';
    throw new PonensError('foreign-host', `the server is not known as "${hostOf(request)}"`, { hint });
  }

  checkWrite(request: Request): void {
    this.checkHost(request);
    const origin = request.headers.get('origin');
    const isOwn = origin?.replace(/^https?:\/\//, '') === hostOf(request).toLowerCase();
    if (origin !== null && !isOwn && (origin === '*' || !this.origins.has(origin))) {
      const hint = 'if that page is meant, allow it by name with --allow-origin or allowOrigins';
      throw new PonensError('foreign-origin', `pages from ${origin} may not write`, { hint });
    }
    const [, given = ''] = /^Bearer +(\S+)$/i.exec(request.headers.get('authorization') ?? '') ?? [];
    if (this.digest && !timingSafeEqual(this.digest, digestOf(given))) {
      throw new PonensError(
        'unauthorized',
        given ? 'the token is wrong' : 'a write needs "Authorization: Bearer <token>"',
      );
    }
  }
}

function hostOf(request: Request): string {
  return request.headers.get('host') ?? new URL(request.url).host;
}

function hostnameOf(host: string): string | undefined {
  return /[/@\\?#]/.test(host) || !URL.canParse(`http://${host}`) ? undefined : new URL(`http://${host}`).hostname;
}

function originOf(text: string): string {
  if (URL.canParse(text) && new URL(text).origin !== 'null') return new URL(text).origin;
  throw new PonensError('bad-option', `"${text}" is not an origin`, { hint: 'write it like https://app.example' });
}

function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}
