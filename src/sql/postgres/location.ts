import { percentDecoded } from '../../io/term-syntax.js';
import { PonensError } from '../../terms/errors.js';

export function isPostgres(location: string): boolean {
  return /^\s*postgres(?:ql)?:/i.test(location);
}

/** A connection URL, and how to speak of it without its password. */
export class Location {
  /** User, host, port and database. */
  readonly label: string;
  readonly #secrets: readonly string[];
  readonly #url: string;

  constructor(url: string) {
    // `postgres://user@/database?host=/socket` is a usual form, and no valid URL.
    const parsed = URL.parse(url.replace('@/', '@no-host/'));
    // A bare `/`, `?` or `#` in a password leaves a part of it where it would be shown.
    const misplaced =
      parsed && `${parsed.pathname}${parsed.hash}${parsed.search.replace(/[?&]\w+=[^&]*/g, '')}`.includes('@');
    if (!parsed || misplaced || !isPostgres(url) || !parsed.href.startsWith(`${parsed.protocol}//`)) {
      throw new PonensError('bad-database-url', 'the PostgreSQL URL is malformed', {
        hint: 'write postgres://user:password@host:port/database, with signs such as / # ? @ percent-encoded',
      });
    }
    const { username, password, host, pathname, searchParams } = parsed;
    this.#url = url.trim();
    this.label = `postgres://${username && `${username}@`}${host.replace(/^no-host$/, '')}${pathname}`;
    this.#secrets = [password, percentDecoded(password), ...searchParams.getAll('password')].filter(Boolean);
  }

  get url(): string {
    return this.#url;
  }

  /** The text without the password. */
  clean(text: string): string {
    return this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  }
}
