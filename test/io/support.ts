import { createServer } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import { parseRdf, writeRdf } from '../../src/io/index.js';
import { PonensError } from '../../src/terms/errors.js';
import { formatTriple } from '../../src/terms/format.js';

export const EX = 'http://example.org/';
const PREFIXES = Object.entries({
  '': EX,
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
});

/** The triples as sorted lines, with blank nodes numbered as they first appear. */
export function shown(triples) {
  const labels = new Map();
  const numbered = (label) => labels.get(label) ?? labels.set(label, `_:${labels.size}`).get(label);
  return [...triples]
    .map((triple) =>
      formatTriple(triple, PREFIXES)
        .slice(1, -1)
        .replace(/_:[^\s)]+/g, numbered),
    )
    .sort();
}

export const parsed = async (text, options?) => shown(await parseRdf(text, options));

export const fromTurtle = (text) => parseRdf(`@prefix : <${EX}> . ${text}`);

export const converted = async (turtle, format) => writeRdf(await fromTurtle(turtle), { format, prefixes: { ex: EX } });

/** The `PonensError` that a promise rejects with. */
export async function failureOf(promise) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(PonensError);
  return error;
}

/** A server on this machine for the length of a test. `requests` lists the paths that it was asked for. */
export async function serving(pages) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(request.url in pages ? 200 : 404, { connection: 'close' }).end(pages[request.url]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
