import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mockServer, TURTLE_HEAD } from '../query/support.js';
import { FAMILY, RULES } from '../server/support.js';
import { built, folderWith, ponens, startPonens } from '../support/cli.js';
import { root } from '../support/environment.js';
import { EX } from '../support/triples.js';

const UNCLES = 'SELECT ?a ?u WHERE (?a :uncle ?u)';
const FILES = { 'family.ttl': TURTLE_HEAD + FAMILY, 'family.rules': RULES };
const query = (args, { files = {}, ...options } = {}) =>
  ponens(['query', '--rules', 'family.rules', 'family.ttl', '--query', ...args], {
    cwd: folderWith({ ...FILES, ...files }),
    ...options,
  });

describe('ponens query', () => {
  it('prints a table, a count, or a subgraph', () => {
    expect(query([UNCLES])).toMatchObject({
      status: 0,
      stdout: '?a    ?u\n----  ---\n:ann  :cy\n(1 solution)\n',
      stderr: '',
    });
    expect(query(['-', '--count'], { input: 'SELECT * { ?s ?p ?o }' }).stdout).toBe('5\n');
    expect(query([UNCLES, '--subgraph']).stdout).toBe(`<${EX}ann> <${EX}uncle> <${EX}cy> .\n`);
  });

  it("takes the format from the flag or from the output's name", () => {
    const { results } = JSON.parse(query([UNCLES, '--format', 'json']).stdout);
    expect(results.bindings).toEqual([{ a: { type: 'uri', value: `${EX}ann` }, u: { type: 'uri', value: `${EX}cy` } }]);
    const cwd = folderWith(FILES);
    query([UNCLES, '-o', 'out.CSV'], { cwd });
    expect(readFileSync(join(cwd, 'out.CSV'), 'utf8')).toBe(`a,u\r\n${EX}ann,${EX}cy\r\n`);
  });

  it('exits with 1 for a false ASK, 2 for a mistake and 3 at the time limit', () => {
    expect(query(['ASK { :cy :uncle :ann }'])).toMatchObject({ status: 1, stdout: 'false\n' });
    const mistake = query(['q.rdql'], { files: { 'q.rdql': 'SELECT ?a\nWHERE (?a rfd:type ?b)' } });
    expect(mistake).toMatchObject({ status: 2, stderr: expect.stringMatching(/q.rdql:2:11[^]*did you mean "rdf"/) });
    const patterns = Array.from({ length: 30 }, (_, i) => `(?s${i} ?p${i} ?o${i})`).join('');
    expect(query([`SELECT * WHERE ${patterns} AND false`, '--timeout', '1'])).toMatchObject({ status: 3, stdout: '' });
  });

  it.each([
    ['UTF-16 with CR', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r')}`, 'utf16le')],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('reads a query in %s, and its source beside it', (_, encode) => {
    const cwd = folderWith({
      'mes requêtes/Q.RDQL': encode('// cafés\nSELECT ?a\nFROM <données.ttl>\nWHERE (?a :name "café")'),
      'mes requêtes/données.ttl': `${TURTLE_HEAD} :a :name "café" .`,
    });
    expect(ponens(['query', '--query', 'mes requêtes/Q.RDQL', '--format', 'tsv'], { cwd }).stdout).toBe(
      `?a\n<${EX}a>\n`,
    );
  });

  it('fetches a source only if that is allowed', async () => {
    const { url, requests } = await mockServer();
    const args = ['query', '--count', '--query', `SELECT * SOURCE <${url}> WHERE (?s ?p ?o)`];
    expect([(await startPonens(args).ended).status, requests]).toEqual([2, []]);
    expect((await startPonens([...args, '--allow-remote']).ended).stdout).toBe('1\n');
  });

  it('runs RDQL without Comunica, and says how to install it for SPARQL', () => {
    const cwd = folderWith(FILES);
    cpSync(built(''), cwd, { recursive: true });
    mkdirSync(join(cwd, 'node_modules'));
    for (const name of readdirSync(join(root, 'node_modules')).filter((name) => !/comunica|traqula/.test(name))) {
      symlinkSync(join(root, 'node_modules', name), join(cwd, 'node_modules', name));
    }
    const run = (text) =>
      spawnSync(process.execPath, ['dist/cli/main.js', 'query', 'family.ttl', '--count', '--query', text], {
        cwd,
        encoding: 'utf8',
      });
    expect(run('SELECT * WHERE (?s ?p ?o)').stdout).toBe('4\n');
    expect(run('ASK {}')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('npm install @comunica/query-sparql-rdfjs-lite'),
    });
  });
});
