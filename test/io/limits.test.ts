import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parseRdf } from '../../src/io/index.js';
import { ponens } from '../support/cli.js';

const MB = 2 ** 20;
const RDF = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:x:">';
const withEntities = (entities, text) => `<!DOCTYPE rdf:RDF [${entities}]>${RDF}<C><p>${text}</p></C></rdf:RDF>`;
const numbered = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');

const nestedTurtle = (depth) => `<urn:a> <urn:p> ${'('.repeat(depth)}${')'.repeat(depth)} .`;
const nestedTerms = (depth) => `<urn:a> <urn:p> ${'<<( <urn:a> <urn:p> '.repeat(depth)}1${' )>>'.repeat(depth)} .`;
const nestedXml = (depth) => `${RDF}${'<C><p>'.repeat(depth / 2)}${'</p></C>'.repeat(depth / 2)}</rdf:RDF>`;
const nestedJson = (depth) => `${'{"urn:p":'.repeat(depth)}1${'}'.repeat(depth)}`;

const TOO_MUCH = {
  'entities that multiply': [
    'entity-limit',
    () =>
      withEntities(`<!ENTITY e0 "ha">${numbered(12, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}`, '&e12;'),
  ],
  'a long entity used often': [
    'entity-limit',
    () => withEntities(`<!ENTITY e "${'x'.repeat(50_000)}">`, '&e;'.repeat(50_000)),
  ],
  'a gigabyte of gzipped line ends': [
    'decompression-limit',
    () => Buffer.concat(Array(1024).fill(gzipSync(`${' '.repeat(MB)}\n`))),
  ],
  'a literal that never ends': ['size-limit', () => `<urn:a> <urn:p> "${'x'.repeat(72 * MB)}`],
  'XML text that never ends': ['size-limit', () => `${RDF}<C><p>${'x'.repeat(35 * MB)}`],
  'nested lists': ['nesting-limit', () => nestedTurtle(1e6)],
  'nested triple terms': ['nesting-limit', () => nestedTerms(1e5)],
  'nested XML': ['nesting-limit', () => nestedXml(1e6)],
  'nested JSON': ['nesting-limit', () => nestedJson(1e6)],
};

function expectRefusal(args, input, code, heap = 256) {
  const { status, stdout, stderr } = ponens(args, { input, node: [`--max-old-space-size=${heap}`], timeout: 30_000 });
  expect(stderr).toMatch(new RegExp(`^error\\[${code}\\]: .*\\n +--> standard input`));
  expect({ status, stdout }).toEqual({ status: 3, stdout: '' });
}

describe('under a cap on memory and time, the command refuses', () => {
  it.each(Object.entries(TOO_MUCH))('%s', (_, [code, make]) => expectRefusal(['infer', '-'], make(), code));

  it('a huge rule file', () => expectRefusal(['infer', '--rules', '-'], Buffer.alloc(65 * MB, ' '), 'size-limit'));

  it('more data than the heap holds, in plain lines or through a long prefix', () => {
    const long = 'x'.repeat(10_000);
    expectRefusal(
      ['infer', '-'],
      numbered(10_000, (n) => `<urn:a> <urn:p> "${n}${long}" .\n`),
      'memory-limit',
      64,
    );
    expectRefusal(
      ['infer', '-'],
      `@prefix : <urn:${long}> . ${numbered(20_000, (n) => `<urn:a> <urn:p> :${n} .`)}`,
      'memory-limit',
      64,
    );
  });
});

describe('just within the limits', () => {
  it.each(
    [
      ['Turtle', nestedTurtle(100_000), 199_999],
      ['triple terms', nestedTerms(100), 1],
      ['XML', nestedXml(4998), 4998],
      ['JSON', nestedJson(100), 100],
    ].map(([name, text, size]) => ({ name, text, size })),
  )('nested $name is read', async ({ text, size }) => {
    expect((await parseRdf(text)).length).toBe(size);
  });
});
