import { PonensError } from '../terms/errors.js';

/** Loads, once and on first use, something that is made from Comunica or from packages that come with it. */
export function fromComunica<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () =>
    (loaded ??= load().catch((cause: { code?: string }) => {
      if (!cause.code?.endsWith('MODULE_NOT_FOUND')) throw cause;
      const message = 'SPARQL needs Comunica. Install it with: npm install @comunica/query-sparql-rdfjs-lite';
      throw new PonensError('missing-dependency', message, { cause });
    }));
}
