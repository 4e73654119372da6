import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { parseRdf } from '../../src/io/parse.js';
import { formatTerm } from '../../src/terms/format.js';
import { XSD_NS } from '../../src/terms/namespaces.js';
import { EX } from '../support/triples.js';

export const TURTLE_HEAD = `@prefix : <${EX}> . @prefix xsd: <${XSD_NS}> .\n`;

export async function graphOf(turtle) {
  const graph = new MemoryGraph(await parseRdf(TURTLE_HEAD + turtle, { format: 'turtle' }));
  graph.prefixes.set('', EX);
  return graph;
}

const short = (term) =>
  term.termType === 'Literal' && /#(integer|decimal|boolean)$/.test(term.datatype.value)
    ? term.value
    : formatTerm(term, [['', EX]]);

/** Solutions as sorted text, such as `x=:a y=1`. */
export const rows = (solutions) =>
  Array.from(solutions, (solution) =>
    Array.from(solution, ([name, term]) => `${name}=${short(term)}`).join(' '),
  ).sort();

/** A server on loopback that offers one triple, and notes every request. */
export async function mockServer() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { 'Content-Type': 'text/turtle' }).end(`<${EX}remote> <${EX}p> 1 .`);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/data.ttl`, requests };
}
