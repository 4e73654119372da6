import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, ponens } from '../support/cli.js';
import { root } from '../support/environment.js';
import { describeBoth, sqlite } from './databases.js';

const FILES = {
  'data.ttl': '@prefix ex: <urn:ex:>. ex:ann ex:parent ex:bob.',
  'schema.ttl': '<urn:ex:child> <http://www.w3.org/2000/01/rdf-schema#range> <urn:ex:Person>.',
  'broken.ttl': '@prefix ex: <urn:ex:>.\nex:cy ex:parent ex:di.\nex:ed ex:parent',
  'good.rules': '[(?a <urn:ex:parent> ?b) -> (?b <urn:ex:child> ?a)]',
  'temp.rules': '\n[fresh: (?a ?p ?b) makeTemp(?t) -> (?a <urn:ex:p> ?t)]',
  'query.rdql': 'SELECT ?who WHERE (?who <urn:ex:child> ?child)',
};
const [ASSERTED, INFERRED] = [
  '<urn:ex:ann> <urn:ex:parent> <urn:ex:bob> .\n',
  '<urn:ex:bob> <urn:ex:child> <urn:ex:ann> .\n',
];

describeBoth('ponens sql', (kind) => {
  it('loads, infers and dumps, and gives other commands their data', async () => {
    const [cwd, db] = [folderWith(FILES), await kind.fresh()];
    const run = (line, input = '') => ponens([...line.split(' '), '--db', db], { cwd, input });
    expect(run('sql load data.ttl --property-table rdf:type')).toMatchObject({
      status: 0,
      stdout: '',
      stderr: 'added 1 triple\n',
    });
    expect(run('sql load broken.ttl')).toMatchObject({ status: 2, stderr: expect.stringContaining('broken.ttl:3') });
    expect(run('infer --rules good.rules --only-inferred').stdout).toBe(INFERRED);
    expect(run('sql infer --rules good.rules').stderr).toBe('inferred 1 triple in 1 round\n');
    expect(run('sql infer --rules temp.rules')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/rule "fresh" cannot run in SQL.*\n.*temp.rules:2/),
    });
    expect(
      run('sql dump')
        .stdout.split(/(?<=\n)/)
        .sort(),
    ).toEqual([ASSERTED, INFERRED]);
    expect(run('query --query query.rdql --db-inferred --count').stdout).toBe('1\n');
    expect(run('sql load', '[] <urn:ex:parent> <urn:ex:ann>.').stderr).toContain('stale-inferences');
    run('sql infer --rules good.rules --reasoner rdfs-simple --schema schema.ttl');
    expect(run('sql dump --only-inferred --format turtle').stdout).toMatch(/ex:ann\s[^.]*ex:Person/);
  });
});

it('makes views over a mapping, or prints their SQL', async () => {
  const [db, cwd] = [await sqlite.fresh(), join(root, 'examples', 'employees')];
  await sqlite.sql(db, readFileSync(join(cwd, 'employees.sql'), 'utf8'));
  const args = ['sql', 'views', '--db', db, '--rules', 'employees.rules', '--mapping', 'employees.json'];
  await sqlite.sql(db, ponens([...args, '--dry-run', '--name-prefix', 'by_hand_'], { cwd }).stdout);
  expect(ponens(args, { cwd }).stdout).toContain('outearns\thttp://example.org/hr/outearns\n');
  for (const view of ['outearns', 'by_hand_outearns'])
    expect(await sqlite.sql(db, `SELECT * FROM ${view}`)).toHaveLength(1);
});

it('makes no database for a command that fails at once', () => {
  const cwd = folderWith(FILES);
  for (const line of ['sql dump', 'sql load missing.ttl', 'sql views --rules good.rules']) {
    expect(ponens([...line.split(' '), '--db', 'new.db'], { cwd }).status).toBe(2);
  }
  expect(existsSync(join(cwd, 'new.db'))).toBe(false);
});
