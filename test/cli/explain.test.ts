import { expect, it } from 'vitest';
import { folderWith, ponens } from '../support/cli.js';

const FILES = {
  'family.rules': `@prefix ex: <http://example.org/>.
[uncle: (?f ex:father ?a) (?u ex:brother ?f) -> (?u ex:uncle ?a)]
[nephew: (?a ex:nephew ?u) <- (?u ex:uncle ?a)]
[idle: (?a ex:cousin ?b) -> (?b ex:cousin ?a)]`,
  'family.ttl': `@prefix ex: <http://example.org/>. @prefix owl: <http://www.w3.org/2002/07/owl#>.
ex:f ex:father ex:a. ex:g ex:father ex:a. ex:u ex:brother ex:f, ex:g. ex:v ex:Brother ex:f.
ex:Cat owl:disjointWith ex:Dog. ex:a a ex:Cat, ex:Dog.`,
  'runaway.rules': '[start: -> (eg:a eg:n 0)] [up: (?x eg:n ?n) addOne(?n, ?m) -> (?x eg:n ?m)]',
};
const run = (...args) => ponens([...args, 'family.ttl'], { cwd: folderWith(FILES) });
const explain = (...args) => run('explain', '--rules', 'family.rules', ...args);

it('prints the proof, with the file and line of each rule', () => {
  expect(explain('--triple', '(ex:u ex:uncle ex:a)')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: `(ex:u ex:uncle ex:a)  by rule uncle (family.rules:2)
├─ (ex:f ex:father ex:a)  asserted
└─ (ex:u ex:brother ex:f)  asserted\n`,
  });
});

it('prints the why-not, with status 1', () => {
  const { status, stdout } = explain('--triple', 'ex:v ex:uncle ex:a');
  expect([status, stdout.split('\n').at(-2)]).toEqual([1, expect.stringMatching(/^Likely cause: .*differ in case/)]);
});

it('gives all proofs of all matches as JSON, up to a limit', () => {
  const args = ['--triple', '(?who ex:nephew ex:u)', '--all', '--format', 'json'];
  expect(JSON.parse(explain(...args).stdout).proofs.map(({ steps }) => steps.length)).toEqual([4, 4]);
  const { stdout, stderr } = explain(...args, '--limit', '1');
  expect([JSON.parse(stdout).proofs.length, stderr]).toEqual([1, expect.stringContaining('raise --limit')]);
});

it('draws for Graphviz', () => {
  expect(explain('--triple', '(ex:u ex:uncle ex:a)', '--format', 'dot').stdout).toMatch(/^digraph[^]*n1 -> n0/);
});

it('explains what validation reports', () => {
  const { status, stdout } = run('explain', '--reasoner', 'owl2-rl', '--validation');
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^error \(disjoint classes\)[^]*\(ex:Cat owl:disjointWith ex:Dog\) {2}asserted[^]*invalid: 1 error/,
  );
  const { reports } = JSON.parse(run('explain', '--reasoner', 'owl2-rl', '--validation', '--format', 'json').stdout);
  expect(reports.map(({ proofs }) => proofs.length)).toEqual([1]);
});

it('refuses a missing or a bad triple', () => {
  expect(explain()).toMatchObject({ status: 2, stderr: expect.stringContaining('say what to explain') });
  expect(explain('--triple', '(exx:a ex:p ex:b)')).toMatchObject({ status: 2, stderr: expect.stringContaining('exx') });
});

it('profiles and traces to standard error', () => {
  const { stdout, stderr } = run(
    'infer',
    '--rules',
    'family.rules',
    '--only-inferred',
    '--count',
    '--profile',
    '--trace',
  );
  expect(stdout).toBe('2\n');
  expect(stderr).toContain('conclude  uncle: (ex:u ex:uncle ex:a) (known)');
  for (const line of [
    /^uncle +2 +1 +1 /m,
    /^nephew <- +1 +1 +0 /m,
    /Never fired:\n {2}rule idle/,
    /Plan of rule uncle/,
  ])
    expect(stderr).toMatch(line);
});

it('profiles a run that reaches a limit', () => {
  const { status, stderr } = run('infer', '--rules', 'runaway.rules', '--max-triples', '50', '--profile');
  expect([status, stderr]).toEqual([3, expect.stringMatching(/^up +50 +49 /m)]);
});
