import { QueryEngine } from '@comunica/query-sparql-rdfjs-lite';
import { Store } from 'n3';
import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { querySparql } from '../../src/query/index.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { EX, lines, numbered } from '../support/triples.js';
import { graphOf, mockServer, rows } from './support.js';

const graph = await graphOf(`
  :ann a :Person ; :age 31 ; :knows :bob, :cy ; :name "Ann"@en ; :home [ :in :paris ; :near [ :in :lyon ] ] .
  :bob a :Person ; :age 17 ; :knows :cy ; :name "Bob" .
  :cy a :Robot ; :age 31 ; :knows :dee .`);
const select = async (text, on = graph) => rows((await querySparql(on, text)).solutions);
const failure = (text, options, on = graph) =>
  querySparql(on, text, options).then(expect.unreachable, (error) => error);

describe('querySparql', () => {
  const engine = new QueryEngine();
  const store = new Store([...graph]);

  it.each([
    'SELECT * { ?a :knows ?b . ?b :age ?n }',
    'SELECT DISTINCT ?n ?unbound { [] :age ?n }',
    'SELECT * {}',
    'SELECT ?a { { SELECT DISTINCT ?a ?b { ?a :knows ?b } } }',
    'SELECT ?a ?b { { SELECT ?a { ?a :knows ?b } } }',
    'SELECT ?a { ?a :age ?n FILTER(?n > 18) } ORDER BY DESC(?a) LIMIT 1',
    'SELECT * { ?a :age ?n FILTER(?a = :bob) }',
    'SELECT * { ?a :age ?n OPTIONAL { ?a :name ?name ; :knows ?b FILTER(?n > 18) } }',
    'SELECT ?c { :ann :home ?h OPTIONAL { ?h :near [ :in ?c ] } }',
    'SELECT * { { ?a a :Robot } UNION { ?a a :Alien } UNION { ?a :name ?n ; :age 17 } }',
    'SELECT * { ?a :age ?n MINUS { ?a a :Person } }',
    'SELECT * { ?a :age ?n FILTER NOT EXISTS { ?a :knows ?b . ?b a :Robot } }',
    'SELECT ?n (COUNT(*) AS ?count) { ?a :age ?n ; :knows ?b } GROUP BY ?n HAVING(COUNT(*) > 1)',
    'SELECT (COUNT(*) AS ?count) { ?a :nothing ?b }',
    'SELECT * { :ann :knows+ ?b }',
    'SELECT * { ?a a :Person ; :age ?n ; :knows* ?b . ?b a :Robot }',
    'SELECT ?b { :cy ^:knows|!(:knows|:age) ?b }',
    'SELECT (COUNT(*) AS ?count) { ?a :knows? ?b }',
    'SELECT * { VALUES ?a { :ann :zed } ?a :knows ?b BIND(STR(?b) AS ?s) }',
    'SELECT * { GRAPH ?g { ?a :knows ?b . ?b ?p ?o } }',
    'SELECT * { GRAPH :g { ?a :knows+ ?b } }',
    'SELECT * { ?a :name ?n FILTER REGEX(?n, "^a", "i") }',
    'SELECT * { ?a :age ?m FILTER EXISTS { ?b :name ?n FILTER REGEX(STR(?a), ?n, "i") } }',
    'SELECT * { ?a ?p ?n FILTER(!REGEX(?n, "o.$")) }',
    'SELECT * { ?a :name ?n BIND(REPLACE(?n, "(.)(n+|b)", "$2-$1") AS ?r) }',
    'SELECT * { BIND(REGEX("a.b", "a.", "q") AS ?q) BIND(REGEX("a\\n", "a$") AS ?end) BIND(REGEX("ab", "a b", "x") AS ?x) }',
  ])('agrees with Comunica over another store: %s', async (text) => {
    const { variables, solutions } = await querySparql(graph, text);
    const theirs = await (await engine.queryBindings(`PREFIX : <${EX}> ${text}`, { sources: [store] })).toArray();
    const inOrder = (bindings) =>
      variables.filter((name) => bindings.has(name)).map((name) => [name, bindings.get(name)]);
    expect(rows(solutions)).toEqual(rows(theirs.map(inOrder)));
  });

  it('pages, and lists the variables of * as they are written', async () => {
    const pages = await Promise.all([0, 3].map((at) => select(`SELECT * { ?z :knows ?a } OFFSET ${at} LIMIT 3`)));
    expect(pages.map(({ length }) => length)).toEqual([3, 1]);
    expect(pages.flat().sort()).toEqual(await select('SELECT ?z ?a { ?z :knows ?a }'));
    expect(await select('SELECT * { ?s ?p ?o } LIMIT 0')).toEqual([]);
  });

  it('asks, constructs and describes', async () => {
    expect(await querySparql(graph, 'ASK { :ann :age 031 }')).toEqual({ type: 'boolean', value: true });
    expect(await querySparql(graph, 'ASK { :ann :age ?n FILTER(?n < 5) }')).toEqual({ type: 'boolean', value: false });
    const triples = async (text) => lines((await querySparql(graph, text)).triples);
    expect(
      await triples('CONSTRUCT { ?a a :Social . ?n :of ?a . ?a :p ?unbound } { ?a :knows [] ; :age ?n ; :name [] }'),
    ).toHaveLength(2);
    expect(await triples('CONSTRUCT { ?a :is ?a } { ?a :age ?n } ORDER BY ?n LIMIT 1')).toEqual(['(:bob :is :bob)']);
    expect(new Set(await triples('CONSTRUCT { [] :p :o } { ?a :knows ?b }')).size).toBe(4);
    expect(await triples('DESCRIBE :ann')).toHaveLength(9);
    expect(await triples('DESCRIBE ?a :dee { ?a :knows [] ; :age 17 }')).toHaveLength(4);
  });

  it('subtracts character classes, as XPath does', async () => {
    const text = 'SELECT ?s { VALUES ?s { "b" "e" "&" } FILTER REGEX(?s, "^[a-z&-[aeiou]]$") }';
    expect(await select(text)).toEqual(['s="&"', 's="b"']);
  });

  it('keeps the labels of blank nodes', async () => {
    expect(await select('SELECT ?h { :ann :home ?h FILTER isBlank(?h) }')).toEqual(
      await select('SELECT ?h { :ann :home ?h }'),
    );
  });

  it('hands each basic graph pattern to the query handler whole', async () => {
    const asked = [];
    const handled = Object.assign(new MemoryGraph(graph), { solve: (patterns) => void asked.push(patterns.length) });
    const text = `PREFIX : <${EX}> SELECT * { ?a :knows ?b . ?b :age ?n . ?b a :Robot FILTER(?n > 1) } ORDER BY ?a`;
    expect(await select(text, handled)).toHaveLength(2);
    expect(asked).toEqual([3]);
  });

  it('is goal-directed under backward rules', async () => {
    const rules = `[(?a <${EX}reaches> ?b) <- (?a <${EX}knows> ?b) print(?a)]`;
    const tried = [];
    const inf = new GenericRuleReasoner(rules, { mode: 'backward', onPrint: (line) => tried.push(line) }).bind(graph);
    expect(await select(`PREFIX : <${EX}> SELECT * { ?a :reaches ?b . ?a :age 17 }`, inf)).toEqual(['a=:bob b=:cy']);
    expect(tried).toHaveLength(1);
  });

  it.each([
    ['SELECT * {\n  ?s ?p }', 'query-syntax', 'q.rq:2:9: "}" is not expected here'],
    ['SELECT * { ?s ?p ?o', 'query-syntax', '1:20: the SPARQL text ends too early'],
    ['SELECT * {\r?s rfd:type ?o }', 'unknown-prefix', '2:4: the prefix "rfd"'],
    ['SELECT * { ?s ?p \u201ca\u201d }', 'query-syntax', '1:18: this is a curly quote'],
    ['', 'not-a-query', 'no query'],
    ['CLEAR ALL', 'not-a-query', 'an update'],
    ['SELECT * FROM NAMED <urn:g> {}', 'named-graph', 'FROM NAMED'],
    ['SELECT * { ?s ?p <<( ?a ?b ?c )>> }', 'unsupported-query', 'triple term'],
    ['SELECT * { ?s ?p ?o FILTER(:unknown(?o)) }', 'query-failed', 'unknown'],
    [`ASK { FILTER${'('.repeat(5000)}`, 'nesting-limit', 'at most 100'],
  ])('refuses %#', async (text, code, message) => {
    expect(await failure(text, { file: 'q.rq' })).toMatchObject({ code, message: expect.stringContaining(message) });
  });

  it('reads nothing but the graph', async () => {
    const { url, requests } = await mockServer();
    for (const text of [
      `SELECT * { SERVICE <${url}> { ?s ?p ?o } }`,
      `ASK { FILTER EXISTS { { SELECT * { SERVICE SILENT <${url}> { ?s ?p ?o } } } } }`,
    ]) {
      expect((await failure(text)).code).toBe('outside-source');
    }
    expect(await select(`SELECT ?a FROM <${url}> { ?a :age 17 }`)).toEqual(['a=:bob']);
    expect(requests).toEqual([]);
  });

  const values = (name) => `VALUES ?${name} { ${[...Array(300).keys()].join(' ')} }`;

  it.each([
    'SELECT ?a { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l } OFFSET 9999999999999',
    'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }',
    `ASK { ${[...'abcde'].map(values).join(' ')} FILTER(?a + ?b + ?c + ?d + ?e < 0) }`,
    `ASK { ?a ?b ?c . ?d ?e ?f FILTER REGEX(CONCAT("${'a'.repeat(5000)}!", STR(?a), STR(?d)), "^(a+)+$") }`,
  ])('stops an endless query, and lets other work run meanwhile: %#', async (text) => {
    const large = new MemoryGraph(numbered(2000));
    expect((await failure(text, { timeout: 100 }, large)).code).toBe('time-limit');
    expect((await failure(text, { signal: AbortSignal.timeout(100) }, large)).code).toBe('aborted');
  });

  it('loses no solution over many pauses', async () => {
    const large = new MemoryGraph(numbered(150));
    const text =
      'SELECT (COUNT(*) AS ?n) { ?a ?p ?o OPTIONAL { ?b ?p ?o FILTER(STR(?a) < STR(?b)) } FILTER BOUND(?b) }';
    expect(await select(text, large)).toEqual([`n=${(150 * 149) / 2}`]);
  });
});
