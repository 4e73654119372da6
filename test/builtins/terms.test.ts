import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { digest } from '../../src/builtins/digest.js';
import { standardBuiltins } from '../../src/builtins/standard.js';
import { PRIVATE_NS } from '../../src/terms/namespaces.js';
import { blankNode, literal } from '../../src/terms/term.js';
import { call } from './call.js';

describe('tests of terms', () => {
  const NAMES = ['isLiteral', 'notLiteral', 'isFunctor', 'notFunctor', 'isBNode', 'notBNode', 'bound', 'unbound'];
  it.each([
    ['"a"', 'isLiteral notFunctor notBNode bound'],
    ['eg:a', 'notLiteral notFunctor notBNode bound'],
    ['f(1)', 'isFunctor notBNode bound'],
    ['?x', 'notLiteral notFunctor notBNode unbound'],
  ])('%s passes %s', (term, passing) => {
    expect(NAMES.filter((name) => call(`${name}(${term})`)).join(' ')).toBe(passing);
  });

  it('knows a blank node', () => {
    expect(['isBNode', 'notBNode'].map((name) => standardBuiltins.get(name).body([blankNode()]))).toEqual([
      true,
      false,
    ]);
  });

  it('asks bound and unbound of every argument', () => {
    expect([call('bound(1, ?x)'), call('unbound(1, ?x)')]).toEqual([false, false]);
  });

  it.each([
    ['1, xsd:decimal', true],
    ['300, xsd:byte', false],
    ['"1.0"^^xsd:decimal, xsd:int', false],
    ['"1", xsd:int', false],
    ['"x"^^xsd:int, xsd:int', false],
    ['"a"@en, rdf:langString', true],
    ['"a"^^eg:own, eg:own', true],
    ['"a", rdfs:Literal', true],
    ['eg:a, rdfs:Literal', false],
  ])('isDType(%s) is %s', (args, expected) => {
    expect([call(`isDType(${args})`), call(`notDType(${args})`)]).toEqual([expected, !expected]);
  });
});

describe('concatenation', () => {
  it('joins lexical forms and IRIs', () => {
    expect(call('strConcat("a"@en, "01"^^xsd:int, eg:b, ?r)')).toBe('"a01urn:x-hp:eg/b"');
    expect(call('uriConcat(eg:item, 7, ?r)')).toBe('eg:item7');
    expect(call('strConcat("a", ?unbound, ?r)')).toBe(false);
  });

  it('stops a string that outgrows the limit', () => {
    const half = literal('a'.repeat(6_000_000));
    expect(() => standardBuiltins.get('strConcat').body([half, half, undefined])).toThrow(
      expect.objectContaining({ code: 'string-limit' }),
    );
  });
});

describe('making nodes', () => {
  it('gives each variable of makeTemp its own node', () => {
    expect(new Set(call('makeTemp(?a, ?b, ?c)').split(' ')).size).toBe(3);
  });

  it('never changes the name of a skolem node', () => {
    const hash = createHash('sha256').update(Buffer.from('N13:urn:x-hp:eg/a', 'utf16le').swap16()).digest('hex');
    expect(call('makeSkolem(?r, eg:a)')).toBe(`_:s${hash.slice(0, 32)}`);
    expect(call('makeHidden(?r, eg:a)')).toBe(`<${PRIVATE_NS}${hash.slice(0, 32)}>`);
  });

  it('gives different nodes for different arguments', () => {
    const calls = [
      ...[
        '',
        '""',
        '"a", "b"',
        '"b", "a"',
        '"ab"',
        '"a b"',
        '"a"@en',
        '"urn:x-hp:eg/a"',
        'eg:a',
        'eg:a, eg:p',
        '1',
        '"1"',
      ].map((args) => `makeSkolem(?r ${args})`),
      'makeInstance(eg:a, eg:p, ?r)',
      'makeInstance(eg:a, eg:p, eg:T, ?r)',
      'makeInstance(eg:a, eg:p, eg:U, ?r)',
    ];
    expect(new Set(calls.map((text) => call(text))).size).toBe(calls.length);
    expect(calls.map((text) => call(text))).toEqual(calls.map((text) => call(text)));
  });

  it('hashes as SHA-256 does', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(0xffff), { maxLength: 130, size: 'max' }), (units) => {
        const text = String.fromCharCode(...units);
        const expected = createHash('sha256').update(Buffer.from(text, 'utf16le').swap16()).digest('hex');
        expect(digest(text)).toBe(expected.slice(0, 32));
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
