import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { built, ponens } from '../support/cli.js';
import { EX, lines, PREFIX, run } from './support.js';

const FOREVER = `${PREFIX}[start: -> (ex:a ex:n 0)] [count: (ex:a ex:n ?n) addOne(?n ?m) -> (ex:a ex:n ?m)]`;

describe('ponens infer', () => {
  it('prints the data with its inferences as N-Triples, and nothing else', () => {
    const { status, stdout, stderr } = run('infer --rules family.rules family.ttl');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(lines(stdout)).toEqual(['ann grandparent cy', 'ann parent bob', 'bob parent cy']);
  });

  it('adds rules to a reasoner, and leaves the data and the schema out of what is inferred', () => {
    const files = {
      'schema.ttl': `${PREFIX}ex:mother <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> ex:parent . ex:x ex:parent ex:y .`,
      'more.ttl': `@prefix my: <${EX}> . my:cy my:mother my:di .`,
    };
    const { stdout } = run(
      'infer --reasoner rdfs-simple --rules family.rules --schema schema.ttl family.ttl more.ttl --only-inferred',
      files,
    );
    expect(lines(stdout).filter((line) => !line.includes('<'))).toEqual([
      'ann grandparent cy',
      'bob grandparent di',
      'cy parent di',
    ]);
    expect(lines(stdout).filter((line) => /^mother .* parent$/.test(line))).toEqual([]);
  });

  it('matches a pattern with the prefixes of the files and of --prefix, and a repeated variable', () => {
    const files = { 'loop.nt': `<${EX}cy> <${EX}parent> <${EX}cy> .` };
    const { stdout } = run(
      `infer --rules family.rules --mode backward family.ttl loop.nt --prefix p=${EX}grand --match '(?x p:parent ?x)'`,
      files,
    );
    expect(lines(stdout)).toEqual(['cy grandparent cy']);
    expect(run("infer family.ttl --match '(?s ex:parent ex:cy)' --count").stdout).toBe('1\n');
  });

  it('closes the class hierarchy under --tgc, and sends --stats to standard error', () => {
    const input = `${PREFIX}PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> ex:A rdfs:subClassOf ex:B . ex:B rdfs:subClassOf ex:C .`;
    const { stdout, stderr } = run("infer --tgc --stats --match '(ex:A rdfs:subClassOf ex:C)' --count", {}, { input });
    expect(stdout).toBe('1\n');
    expect(stderr).toMatch(/^read 2 triples in \d+ ms.*\nran .*\nfound 1 triple /);
  });

  it('converts, with blank nodes apart and the same labels in every run', () => {
    const text = `_:x <${EX}p> <b> .`;
    const { stdout } = run(`infer a.ttl - --base ${EX}`, { 'a.ttl': text }, { input: gzipSync(text) });
    expect(lines(stdout)).toEqual(['_:d1_x p b', '_:d2_x p b']);
  });

  it("takes the format from the output's name, gzipped too, and keeps the prefixes", () => {
    const { cwd, stdout } = run('infer family.ttl -o out.RDF.gz');
    expect(stdout).toBe('');
    expect(gunzipSync(readFileSync(join(cwd, 'out.RDF.gz'))).toString()).toContain(
      `<ex:parent rdf:resource="${EX}bob"/>`,
    );
    expect(readdirSync(cwd).sort()).toEqual(['family.rules', 'family.ttl', 'out.RDF.gz']);
  });

  it("runs a module's builtins, and sends print and each warning, once, to standard error", () => {
    const files = {
      'mine.mjs': `import { defineFunction } from '${pathToFileURL(built('dist/builtins/index.js'))}';
        export default [defineFunction('shout', ['iri'], ({ value }) => value.slice(-3).toUpperCase())];`,
      'mine.rules': `${PREFIX}[(?a ex:parent ex:bob) shout(?a ?n) -> (?a ex:name ?n) print(?n)] [bad: (?a ex:p ?b) -> (?a ex:q ?free)]`,
    };
    const { status, stdout, stderr } = run(
      'infer --builtins mine.mjs --rules mine.rules family.ttl --only-inferred',
      files,
    );
    expect([status, lines(stdout)]).toEqual([0, ['ann name "ANN"']]);
    expect(stderr).toContain('ANN');
    expect(stderr.match(/^warning\[.*\?free/gm)).toHaveLength(1);
  });

  it('follows owl:imports when asked, and keeps the blank nodes of each file apart', () => {
    const files = {
      'main.ttl': `${PREFIX}<> <http://www.w3.org/2002/07/owl#imports> <other.ttl> . _:x ex:parent ex:cy .`,
      'other.ttl': `${PREFIX}_:x ex:parent ex:cy .`,
    };
    expect(run("infer main.ttl --imports --match '(?s ex:parent ?o)' --count", files).stdout).toBe('2\n');
  });

  it('reasons over a database', () => {
    const { cwd } = run('sql load --db family.db family.ttl');
    const { stdout } = ponens('infer --db family.db --rules family.rules --only-inferred'.split(' '), { cwd });
    expect(lines(stdout)).toEqual(['ann grandparent cy']);
  });

  it('reads RuleML', () => {
    const atom = '<atom><_opr><rel>likes</rel></_opr><ind>ann</ind><ind>bob</ind></atom>';
    const { stdout } = run('infer --rules facts.xml', {
      'facts.xml': `<rulebase xml:base="${EX}"><fact><_head>${atom}</_head></fact></rulebase>`,
    });
    expect(lines(stdout)).toEqual(['ann likes bob']);
  });
});

describe('ponens infer fails, with no stack trace and the output file untouched, on', () => {
  it.each([
    ['a missing file', 'gone.ttl', 2, /file-not-found.*\n.*gone\.ttl/],
    ['a syntax error', 'bad.ttl', 2, /bad\.ttl:2:6\n[^]*\^/],
    ['a rule error', '--rules bad.ttl family.ttl', 2, /bad\.ttl:2/],
    ['an unknown reasoner', '--reasoner owl-mikro family.ttl', 2, /did you mean "owl-micro"/],
    [
      'a builtin that throws',
      '--builtins boom.mjs --rules boom.rules family.ttl',
      2,
      /^error\[builtin-failed\].*"risky".*no luck/,
    ],
    ['a triple that cannot be written', '--rules space.rules family.ttl', 2, /unwritable-triple.*a b/],
    ['too many triples', '--rules forever.rules --max-triples 1000', 3, /^error\[triple-limit\].*"count"/],
    ['too much time', '--rules forever.rules --timeout 0.05', 3, /^error\[time-limit\]/],
  ])('%s', (_, args, expected, message) => {
    const files = {
      'out.nt': 'earlier',
      'bad.ttl': `${PREFIX}ex:a nope:p ex:b .`,
      'forever.rules': FOREVER,
      'space.rules': "[(?a ?p ?b) uriConcat('urn:a b' ?c) -> (?a ?p ?c)]",
      'boom.rules': '[risky: (?a ?p ?b) boom() -> (?b ?p ?a)]',
      'boom.mjs': "export const boom = { name: 'boom', arity: [0, 0], body() { throw new Error('no luck'); } };",
    };
    const { cwd, status, stdout, stderr } = run(`infer ${args} -o out.nt`, files);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect({ status, stdout }).toEqual({ status: expected, stdout: '' });
    expect(readFileSync(join(cwd, 'out.nt'), 'utf8')).toBe('earlier');
    expect(readdirSync(cwd).filter((name) => name.startsWith('.'))).toEqual([]);
  });
});
