import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseRdql } from '../../src/query/index.js';
import { PonensError } from '../../src/terms/errors.js';
import { EX, lines, thrownBy } from '../support/triples.js';
import { graphOf, rows } from './support.js';

const graph = await graphOf(`
  :ann :age 31 ; :knows :bob ; :name "Ann"@en-GB ; :ok true ; :height 1.7 ; :born "1995-03-01"^^xsd:date .
  :bob :age "017"^^xsd:int ; :knows :cy ; :name "Bob" ; :ok "true" ; :height 1.7e0 .
  :cy :age "45" ; :height "1.7" .`);
const parse = (text) => parseRdql(text, { prefixes: { '': EX }, file: 'q.rdql' });
const select = (text) => rows(parse(text).select(graph));
const holds = (constraint) => select(`SELECT ?x WHERE (:ann :knows ?x) AND ${constraint}`).length === 1;

describe('RDQL', () => {
  it.each([
    ['select ?a, ?c where (?a, :knows, ?b), (?b :knows ?c)', ['a=:ann c=:cy']],
    ['SELECT * WHERE (?x :age 17)', ['x=:bob']],
    ['SELECT * WHERE (?x :ok true)', ['x=:ann', 'x=:bob']],
    ['SELECT * WHERE (?x :height +1.7)', ['x=:ann', 'x=:bob']],
    ['SELECT ?x ?unused WHERE (?x :name "Ann"@EN-gb)', ['x=:ann']],
    ['SELECT ?x WHERE (?x :age ?age) AND ?age>=18&&?age<100&&?age>0', ['x=:ann', 'x=:cy']],
    ['SELECT ?x WHERE (?x :age ?age) AND ?age > 18, ?age < 40 AND ?x ne <urn:x>', ['x=:ann']],
    ['SELECT ?x WHERE (?x :name ?n) AND ?n langeq "en"', ['x=:ann']],
    ['SELECT ?x WHERE (?x :name ?n) AND ?n =~ m#^b.B$#i', ['x=:bob']],
    ['SELECT ?x WHERE (?x :born ?d) AND ?d < "2000-01-01"^^xsd:date', ['x=:ann']],
    [`SELECT ?x # note\r\nWHERE (?x from:knows <from:cy>) /* note */\rUSING from FOR <${EX}>`, ['x=:bob']],
    ['\ufeffSELECT * WHERE (:ann :knows :bob)', ['']],
  ])('%s', (query, expected) => {
    expect(select(query)).toEqual(expected);
  });

  it.each([
    '1 + 2 * 3 == 7',
    '10 - 2 - 3 == 5',
    '7 / 2 == 3.5',
    '-7 % 4 == -3',
    '(6 & 3 | 8 ^ 1) == 11',
    '1 << 4 == 0x10L',
    '-1 >>> 60 == 15',
    '~5 == -6',
    '9007199254740993 != 9007199254740992',
    '!!true && !(1 > 2)',
    '"word" + 1 > 0 || true',
    '?x eq "http://example.org/bob"',
    '?x ne null',
    String.raw`"a\tb" =~ /a\sb/`,
    String.raw`"abab" =~ /(ab)\1/`,
    `"${'a'.repeat(50)}!" !~ /^(a+)+$/`,
  ])('holds: %s', (constraint) => {
    expect(holds(constraint)).toBe(true);
    expect(holds(`!(${constraint})`)).toBe(false);
  });

  it.each(['"word" > 1', '1 % 0 == 0', '?x + 1 == 1', '5'])('fails on an error, negated or not: %s', (constraint) => {
    expect([holds(constraint), holds(`!(${constraint})`)]).toEqual([false, false]);
  });

  it('gives the smallest subgraph with the same answer, spelled as in the graph', () => {
    const query = parse('SELECT ?a WHERE (?a :knows ?b) (?b :age 17) (?b ?p ?o) AND ?p eq :knows');
    const subgraph = query.subgraph(graph);
    expect(lines(subgraph)).toEqual([
      '(:ann :knows :bob)',
      '(:bob :age "017"^^<http://www.w3.org/2001/XMLSchema#int>)',
      '(:bob :knows :cy)',
    ]);
    expect(rows(query.select(subgraph))).toEqual(['a=:ann']);
  });

  it('names its sources and does not read them', () => {
    const query = parse('SELECT ?x SOURCE <a.ttl>, <b.ttl> WHERE (?x :age 31)');
    expect([query.sources, rows(query.select(graph))]).toEqual([['a.ttl', 'b.ttl'], ['x=:ann']]);
  });

  it.each([
    ['SELECT ?x\nWHERE (?x ?y)', 'query-syntax', 'q.rdql:2:13: expected'],
    ['SELECT ?x WHERE (?x ?y ?z', 'query-syntax', '1:26: the query ends where ")" should follow'],
    ['', 'query-syntax', '"SELECT" should follow'],
    ['SELECT ?x WHERE (?x rfd:type ?z)', 'unknown-prefix', '1:21: the prefix "rfd"'],
    ['SELECT ?x WHERE (?x ?y ?z) AND ?w > 1', 'unbound-variable', '1:32: no pattern binds ?w'],
    ['SELECT ?x WHERE (?x ?y \u201ca\u201d)', 'query-syntax', '1:24: this is a curly quote'],
    ['SELECT\u00a0?x WHERE (?x ?y ?z)', 'query-syntax', '1:7: this is a non-breaking space'],
    ['SELECT ?x WHERE (?x ?y "a)', 'query-syntax', 'this string is not closed'],
    ['SELECT ?x /* WHERE', 'query-syntax', 'this comment is not closed'],
    ['SELECT ?x WHERE (?x ?y ?z) AND ?z =~ /(/', 'bad-regex', '1:38:'],
    ['SELECT ?x WHERE (?x ?y ?z) AND ?z =~ /a/g', 'bad-regex', '"g" is not a modifier'],
  ])('refuses %j', (query, code, message) => {
    expect(thrownBy(() => parse(query))).toMatchObject({ code, message: expect.stringContaining(message) });
  });

  it('takes long queries, and refuses those past its limits', () => {
    expect(holds(Array.from({ length: 5000 }, (_, i) => `${i} == 4999`).join(' || '))).toBe(true);
    expect(holds(`${'!'.repeat(20_000)}true`)).toBe(true);
    expect(select(`SELECT ?x WHERE ${'(?x :knows :bob) '.repeat(3000)}`)).toEqual(['x=:ann']);
    expect(holds(`${'('.repeat(100)}true${')'.repeat(100)}`)).toBe(true);
    expect(thrownBy(() => holds('('.repeat(100_000))).code).toBe('nesting-limit');
    expect(thrownBy(() => holds('9'.repeat(1001))).code).toBe('number-limit');
    expect(thrownBy(() => holds(' '.repeat(1_000_000))).code).toBe('size-limit');
  });

  it('meets any mutation of a query with a result or a PonensError', () => {
    const seeds = [
      `SELECT ?x, ?n FROM <a> WHERE (?x, <e:name>, ?n), (?x e:age ?a) AND ?a * 2 >= -0x1F, ?n =~ /^[a-c]+\\d?/i USING e FOR <${EX}>`,
      `SELECT * // all\nWHERE (?x ?p "a\\u00e9"@en^^xsd:string) (?x :h 1.5e3) AND !(?p eq rdf:type || ~1L << 2 != null)`,
      `SELECT ?x WHERE (?x ?p ?o) AND ?o % 2 == 1 && ?o langeq 'en' || ?o / 0 > .5 || ?o >>> ?o`,
    ];
    const pieces = [
      ...'()<>"\'\\/*?!~,.:@^-0eLx \n\u00a0\ud800',
      '=~',
      '\\u',
      'AND',
      'USING',
      'FOR',
      'null',
      '__proto__:',
      '',
    ];
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...pieces)), { minLength: 1, maxLength: 3 });
    const outcomes = { answered: 0, refused: 0 };
    const survives = (seed, edits) => {
      const text = edits.reduce((all, [at, cut, piece]) => {
        const start = at % all.length;
        return all.slice(0, start) + piece + all.slice(start + cut);
      }, seed);
      try {
        parse(text).subgraph(graph);
        outcomes.answered++;
      } catch (error) {
        if (!(error instanceof PonensError && error.line > 0)) throw error;
        outcomes.refused++;
      }
    };
    fc.assert(fc.property(fc.constantFrom(...seeds), edits, survives), { seed: 10, numRuns: 2000 });
    expect(Math.min(outcomes.answered, outcomes.refused)).toBeGreaterThan(100);
  });
});
