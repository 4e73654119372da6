import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/index.js';
import { ByteCache } from '../../src/io/byte-cache.js';
import { Document } from '../../src/io/document.js';
import { parseRdf, readGraph } from '../../src/io/index.js';
import { NTriplesLoader } from '../../src/io/ntriples-loader.js';
import { PonensError } from '../../src/terms/errors.js';
import { tripleKey } from '../../src/terms/format.js';

const pick = (...choices) => fc.constantFrom(...choices);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const run = (unit) => fc.array(unit, { maxLength: 5 }).map((units) => units.join(''));

const iri = joined(
  pick('<http://a/', '<urn:'),
  run(pick('a', 'b', '.', '/../', '#', 'é', '😀', '\\u00e9', '\\U0001F600')),
  pick('>'),
);
const blank = pick('_:a', '_:b1', '_:1-', '_:_');
const text = run(
  pick('a', ' ', '.', '#', '>', '\t', 'é', '\u2028', '\\n', '\\"', '\\\\', "\\'", '\\u0041', '\\U0001F600'),
);
const literal = joined(pick('"'), text, pick('"'), fc.oneof(pick('', '@en', '@en-GB'), joined(pick('^^'), iri)));
const gap = pick(' ', ' ', '\t', '  ');
const ending = pick(' .\n', '.\n', ' .\r\n', ' . # "é\n', ' .\n\n', ' .\n # a\n');
const plainLine = joined(fc.oneof(iri, blank), gap, iri, gap, fc.oneof(iri, blank, literal), ending);
const unusualLine = pick(
  '<urn:a> <urn:p> "x"@ar--rtl .\n',
  '_:a <urn:p> <<( _:a <urn:p> "x" )>> .\n',
  '<a> <urn:p> _:é.x .\n',
  '<urn:a> <urn:p> <urn:b> <urn:g> .\n',
  '<urn:a> <urn:p>\n<urn:b> . <urn:a> <urn:p> "c" .\r',
  '<urn:a><urn:p>"x"@version.\n',
  '_:a<urn:p>"" ^^<urn:t>.',
  '<urn:a> <urn:p> "x"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString> .\n',
  '@prefix : <urn:> . :a :p _:a, 1 .\n',
);
const documents = fc
  .array(fc.oneof({ arbitrary: plainLine, weight: 5 }, unusualLine), { maxLength: 6 })
  .map((lines) => lines.join(''));
const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(3), pick('', ...'<>"\\^@_:.# \n\0-u0{é', '\r ', '\\ud800', '\\U00110000', '""', '<<')),
  { minLength: 1, maxLength: 3 },
);
const formats = pick('n-triples', 'n-triples', 'n-quads', 'turtle', undefined);

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function outcome(reading) {
  try {
    return [...new MemoryGraph(await reading)].map(tripleKey);
  } catch (error) {
    if (!(error instanceof PonensError)) throw error;
    return { code: error.code, line: error.line };
  }
}

async function expectAgreement(document, format, pieceSize) {
  const options = { format, baseIri: 'http://base/', blankScope: () => 'b' };
  // The padding is for the readers that look at the start, so that the rest does come in pieces.
  const bytes = Buffer.from(`#${'-'.repeat(4096)}\n${document}`);
  const pieces = (async function* () {
    yield bytes.subarray(0, 4098);
    yield* inPieces(bytes.subarray(4098), pieceSize);
  })();
  expect(await outcome(readGraph(pieces, options))).toEqual(await outcome(parseRdf(bytes.toString(), options)));
}

describe('reading N-Triples from bytes', () => {
  const settings = { seed: 10, numRuns: 400 };
  const pieceSizes = pick(3, 17, 1000);

  it('takes every plain line itself', () => {
    const property = fc.property(fc.array(plainLine), (lines) => {
      const bytes = Buffer.from(lines.join(''));
      const loader = new NTriplesLoader(new MemoryGraph().table, new Document({}).factory, false);
      expect(loader.load(bytes)).toBe(bytes.length);
    });
    fc.assert(property, { seed: 10 });
  });

  it('agrees with the general parser', async () => {
    await fc.assert(fc.asyncProperty(documents, formats, pieceSizes, expectAgreement), settings);
  });

  it('gives the same triples or the same error on damaged input, and nothing else', async () => {
    const property = fc.asyncProperty(documents, edits, formats, pieceSizes, (document, changes, format, pieceSize) => {
      const characters = [...document];
      for (const [at, removed, inserted] of changes) characters.splice(at % (characters.length + 1), removed, inserted);
      return expectAgreement(characters.join(''), format, pieceSize);
    });
    await fc.assert(property, { ...settings, numRuns: settings.numRuns * 2 });
  });

  it('gives a graph or a PonensError for any bytes', async () => {
    const property = fc.asyncProperty(
      documents,
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
      async (document, changes) => {
        const bytes = Buffer.from(document);
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        const result = await outcome(readGraph(bytes, { format: 'n-triples', onWarning() {} }));
        expect(Array.isArray(result) || ['rdf-syntax', 'bad-encoding'].includes(result.code)).toBe(true);
      },
    );
    await fc.assert(property, settings);
  });
});

describe('ByteCache', () => {
  it.each([undefined, 40])('never gives the id of other bytes, with a size of %s', (mostWords) => {
    const keys = fc.array(fc.array(fc.nat(1), { maxLength: 9 }), { minLength: 200, maxLength: 400 });
    const property = fc.property(keys, (all) => {
      const cache = new ByteCache(mostWords);
      const ids = new Map();
      for (const key of all) {
        const found = cache.get(new DataView(Uint8Array.from([7, ...key, 7]).buffer), 1, key.length + 1);
        const known = ids.get(key.join()) ?? 0;
        if (found !== 0 || mostWords === undefined) expect(found).toBe(known);
        if (found === 0) ids.set(key.join(), cache.set(known || ids.size + 1));
      }
    });
    fc.assert(property, { seed: 10, numRuns: 10 });
  });
});
