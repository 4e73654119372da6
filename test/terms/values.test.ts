import { DataFactory } from 'n3';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { functorValue } from '../../src/terms/format.js';
import { OWL_NS, RDF_NS, RDFS_NS, XSD_NS } from '../../src/terms/namespaces.js';
import { literal, namedNode } from '../../src/terms/term.js';
import {
  compareValues,
  distinctValues,
  equalValues,
  inValueSpace,
  isWellFormed,
  sameValue,
  valueKey,
  valueOf,
} from '../../src/terms/values.js';
import { typed } from '../support/triples.js';

const NAMESPACES = { xsd: XSD_NS, rdf: RDF_NS, rdfs: RDFS_NS, owl: OWL_NS, eg: 'urn:eg:' };
const iri = (name) => (name.includes(':') ? name.replace(/(\w+):/, (_, prefix) => NAMESPACES[prefix]) : XSD_NS + name);

/** `1^int`, `chat@fr` */
function lit(text) {
  const [, lexical, mark, suffix] = /^([^]*)([\^@])([\w:-]+)$/.exec(text);
  return literal(lexical, mark === '@' ? suffix : namedNode(iri(suffix)));
}

describe('matching, equality and order', () => {
  it.each([
    // a, b, match, equal, order
    ['42^integer', '042^int', true, true, 0],
    ['+42.00^decimal', '42^unsignedByte', true, true, 0],
    [' 42\n^int', '42.^decimal', false, true, 0],
    ['-0^integer', '.0^decimal', true, true, 0],
    ['00000000000000000001.50000000000000000^decimal', '1.5^decimal', true, true, 0],
    ['9007199254740993^integer', '9007199254740992^long', false, false, 1],
    ['9007199254740993^integer', '09007199254740993.0^decimal', true, true, 0],
    ['0.10000000000000000001^decimal', '0.1^decimal', false, false, 1],
    ['9^integer', '10^integer', false, false, -1],
    ['1^double', '10e-1^double', true, true, 0],
    ['1^double', '1^float', false, true, 0],
    ['1^double', '1^integer', false, true, 0],
    ['0.1^float', '0.1^decimal', false, true, 0],
    ['0.1^float', '0.1^double', false, true, 0],
    ['0.1^float', '0.10000000001^float', true, false, -1],
    ['0.1^double', '0.10000000000000000001^decimal', false, false, -1],
    ['9007199254740992^double', '9007199254740993^integer', false, false, -1],
    ['9223372036854775808^double', '9223372036854775808^integer', false, true, 0],
    ['1e-999999999^double', '0^integer', false, true, 0],
    ['INF^double', '1e999^double', true, true, 0],
    ['INF^double', `1${'0'.repeat(400)}^integer`, false, false, 1],
    ['-INF^float', '5^integer', false, false, -1],
    ['NaN^double', 'NaN^double', true, true, 0],
    ['NaN^double', 'INF^float', false, false, 1],
    ['NaN^double', '1^integer', false, false, undefined],
    ['-0^double', '0^double', false, false, -1],
    ['-0^double', '0^integer', false, true, 0],
    ['1^boolean', 'true^boolean', true, true, undefined],
    ['1^boolean', '1^integer', false, false, undefined],
    ['1^string', '1^integer', false, false, undefined],
    ['300^byte', '300^integer', false, false, undefined],
    ['1.0^int', '1^int', false, false, undefined],
    ['x^int', 'x^int', true, true, undefined],
    ['a^string', 'b^string', false, false, undefined],
    ['a^string', 'a^token', false, false, undefined],
    ['a^NCName', ' a ^token', false, true, undefined],
    ['a@en-GB', 'a@EN-gb', true, true, undefined],
    ['a@en', 'a^string', false, false, undefined],
    ['01^eg:type', '1^eg:type', false, false, undefined],
    ['2020-01-01T00:00:00Z^dateTime', '2019-12-31T19:00:00.000-05:00^dateTimeStamp', true, true, 0],
    ['2020-02-29T24:00:00^dateTime', '2020-03-01T00:00:00^dateTime', true, true, 0],
    ['2020-01-01T00:00:00.00011Z^dateTime', '2020-01-01T00:00:00.0002Z^dateTime', false, false, -1],
    ['2020-01-01T00:00:00Z^dateTime', '2020-01-01T00:00:00^dateTime', false, false, undefined],
    ['2020-01-01T00:00:00Z^dateTime', '2020-01-01T14:00:00^dateTime', false, false, undefined],
    ['2020-01-01T00:00:00Z^dateTime', '2020-01-01T14:00:00.1^dateTime', false, false, -1],
    ['2020-01-01^date', '2020-01-01T00:00:00^dateTime', false, true, 0],
    ['-0044-03-15^date', '0044-03-15^date', false, false, -1],
    ['99999999^gYear', '2020-06^gYearMonth', false, false, 1],
    ['12:00:00Z^time', '13:00:00+01:00^time', true, true, 0],
    ['12:00:00^time', '2020-01-01^date', false, false, undefined],
    ['--01^gMonth', '--02^gMonth', false, false, -1],
    ['P1D^duration', 'PT23H60M0.0S^dayTimeDuration', false, true, undefined],
    ['P1Y^duration', 'P12M^yearMonthDuration', false, true, undefined],
    ['P1M^duration', 'P30D^duration', false, false, undefined],
    ['-P0D^duration', 'PT0S^duration', false, true, undefined],
    ['0a^hexBinary', '0A^hexBinary', false, true, undefined],
    ['2/4^owl:rational', '0.5^decimal', false, true, 0],
    ['-2/6^owl:rational', '-1/3^owl:rational', false, true, undefined],
  ])('%s and %s', (first, second, match, equal, order) => {
    const [a, b] = [lit(first), lit(second)];
    expect([sameValue(a, b), equalValues(a, b), compareValues(a, b)]).toEqual([match, equal, order]);
    expect([sameValue(b, a), equalValues(b, a), compareValues(b, a)]).toEqual([match, equal, order && -order]);
  });

  it('matches functor values by their arguments', () => {
    const f = (name, ...args) => functorValue(name, args.map(lit));
    expect(sameValue(f('f', '1^int'), f('f', '1.0^decimal'))).toBe(true);
    expect(sameValue(f('f', '1^int'), f('g', '1^int'))).toBe(false);
    expect(equalValues(f('f', '1^int'), f('f', '1^int', '1^int'))).toBe(false);
  });

  it('gives decimals one key exactly when they are equal, however they are spelled', () => {
    const spelled = fc
      .tuple(
        fc.constantFrom('', '+', '-'),
        fc.constantFrom('', '0', '0'.repeat(15)),
        fc.constantFrom('0', '7', '12345678', '999999999999999', '9007199254740992', '9007199254740993'),
        fc.constantFrom('', '5', '1234567', '12345678', '000000000000001', '0000000000000001'),
        fc.constantFrom('', '0', '0'.repeat(15)),
      )
      .map(([sign, lead, whole, fraction, tail]) => ({
        term: typed(`${sign}${lead}${whole}.${fraction}${tail}`, 'decimal'),
        scaled: BigInt(sign + whole + fraction.padEnd(20, '0')),
      }));
    fc.assert(
      fc.property(spelled, spelled, (a, b) => {
        expect(`${valueKey(a.term)}` === `${valueKey(b.term)}`).toBe(a.scaled === b.scaled);
        expect(compareValues(a.term, b.term)).toBe(Math.sign(Number(a.scaled - b.scaled)));
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('puts a date-time at the instant that Date does', () => {
    const dates = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
    fc.assert(
      fc.property(dates, (date) => {
        expect(valueOf(typed(date.toISOString(), 'dateTime')).seconds).toBe(Math.floor(date.getTime() / 1000));
      }),
      { seed: 1 },
    );
  });

  it("reads other libraries' literals, and leaves its own looking unchanged", () => {
    const own = typed('1.0', 'decimal');
    expect(compareValues(DataFactory.literal('2', DataFactory.namedNode(iri('int'))), own)).toBe(1);
    expect(equalValues(DataFactory.literal('a', 'en-gb'), literal('a', 'en-GB'))).toBe(true);
    expect(own).toStrictEqual(typed('1.0', 'decimal'));
  });

  it('matches a number of any length, and refuses to compute with one that is too long', () => {
    const digits = '7'.repeat(1_000_000);
    expect(sameValue(typed(digits, 'integer'), typed(`0${digits}.0`, 'decimal'))).toBe(true);
    expect(isWellFormed(typed(digits, 'long'))).toBe(false);
    expect(() => compareValues(typed(digits, 'integer'), lit('1^int'))).toThrow(
      expect.objectContaining({ code: 'number-limit' }),
    );
  });
});

describe('isWellFormed', () => {
  it.each([
    ['integer', ['0', '-1', '+01'], ['', '1.0', '1e3', '1 2', '0x1', '١', '\u00a01']],
    ['byte', ['-128', '127'], ['-129', '128']],
    ['int', ['-2147483648', '000000000002147483647'], ['2147483648']],
    ['long', ['-9223372036854775808', '9223372036854775807'], ['-9223372036854775809', '9223372036854775808']],
    ['unsignedLong', ['-0', '18446744073709551615'], ['-1', '18446744073709551616']],
    ['positiveInteger', ['1'], ['0']],
    ['negativeInteger', ['-1'], ['-0']],
    ['decimal', ['1.', '.5', '-0.0'], ['.', '1e1', '1,5', 'NaN']],
    ['double', ['1e5', '-.5E-3', '+INF', 'NaN'], ['Infinity', 'nan', '-NaN', '1e', '1d']],
    ['boolean', ['true', '0'], ['TRUE', 'yes', '']],
    ['date', ['2020-02-29', '2000-02-29Z', '12020-01-01+14:00'], ['1900-02-29', '2020-04-31', '2020-01-01+14:01']],
    ['dateTime', ['2020-01-01T24:00:00'], ['2020-01-01', '2020-01-01T24:00:01', '2020-01-01 00:00:00']],
    ['dateTimeStamp', ['2020-01-01T00:00:00Z'], ['2020-01-01T00:00:00']],
    ['gMonthDay', ['--02-29'], ['--02-30']],
    ['duration', ['P1Y2M3DT4H5M6.7S', '-PT1M'], ['P', 'PT', 'P1YT', 'P1S', 'P-1D', 'P1.5D']],
    ['dayTimeDuration', ['P1DT1M'], ['P1M']],
    ['yearMonthDuration', ['P1Y1M'], ['P1D', 'PT1M']],
    ['string', ['', '😀'], ['\0', '\ud83d']],
    ['language', ['en', 'de-CH-1901'], ['', 'en_GB']],
    ['NCName', ['é-1'], ['a:b', '1a']],
    ['hexBinary', ['', '0aFF'], ['0', 'xx']],
    ['base64Binary', ['', 'QQ==', 'QU I='], ['Q', 'QR==', '====']],
    ['owl:rational', ['-1/3'], ['1/0', '1', '1/-3']],
    ['owl:real', [], ['1']],
    ['rdf:langString', [], ['untagged']],
    [
      'rdf:XMLLiteral',
      ['', 'a &amp; b', '<a b="1"><c/></a> <!-- & --><![CDATA[<]]><?pi x?>'],
      ['<', '<a>', '<a></b>', 'a & b', '<a b=1/>', '<a b="1" b="2"/>'],
    ],
  ])('%s', (type, good, bad) => {
    const accepted = [...good, ...bad].filter((lexical) => isWellFormed(literal(lexical, namedNode(iri(type)))));
    expect(accepted).toEqual(good);
  });
});

describe('value spaces', () => {
  it.each([
    ['5.0^decimal', 'byte', true],
    ['5.5^decimal', 'integer', false],
    ['-1^int', 'nonNegativeInteger', false],
    ['9223372036854775808^integer', 'long', false],
    ['1^double', 'decimal', false],
    ['1^float', 'double', false],
    ['1^int', 'owl:real', true],
    ['1/3^owl:rational', 'decimal', false],
    ['6/3^owl:rational', 'int', true],
    ['1^string', 'int', false],
    ['a b^string', 'token', true],
    ['a  b^string', 'token', false],
    ['a^anyURI', 'string', false],
    ['a@en', 'string', false],
    ['a@en', 'rdf:PlainLiteral', true],
    ['a^string', 'rdf:langString', false],
    ['P0Y1D^duration', 'dayTimeDuration', true],
    ['P10M^duration', 'dayTimeDuration', false],
    ['2020-01-01T00:00:00^dateTime', 'dateTimeStamp', false],
    ['x^int', 'int', false],
    ['x^eg:type', 'rdfs:Literal', true],
    ['x^eg:type', 'int', undefined],
    ['1^int', 'eg:type', undefined],
  ])('%s in %s: %s', (text, type, expected) => {
    expect(inValueSpace(lit(text), iri(type))).toBe(expected);
  });

  it.each([
    ['1^int', '2^int', true],
    ['1^int', '1.0^decimal', false],
    ['1^int', '1^double', true],
    ['1^int', '2/2^owl:rational', false],
    ['a^string', 'a^token', false],
    ['a^string', 'a@en', true],
    ['a@EN', 'a@en', false],
    ['x^int', '1^int', false],
    ['a^eg:type', 'b^eg:type', false],
    ['<a/>^rdf:XMLLiteral', '<a></a>^rdf:XMLLiteral', false],
  ])('%s is distinct from %s: %s', (a, b, expected) => {
    expect(distinctValues(lit(a), lit(b))).toBe(expected);
  });
});
