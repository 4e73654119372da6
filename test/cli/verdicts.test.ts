import { describe, expect, it } from 'vitest';
import { EX, PREFIX, run } from './support.js';

describe('ponens check', () => {
  const files = {
    'doubtful.rules': '[(?a a ?b) -> (?b rdf:type ?a)]',
    'wrong.rules': '[(?a ex:p ?b) -> (?a rdf:type ?b)]\n[(?a',
  };

  it('passes with warnings, unless it is strict', () => {
    const { status, stdout, stderr } = run('check family.rules doubtful.rules', files);
    expect({ status, stdout }).toEqual({
      status: 0,
      stdout: 'family.rules: 1 rule\ndoubtful.rules: 1 rule, 1 warning\n',
    });
    expect(stderr).toMatch(/^warning\[.*\n.*doubtful\.rules:1:6/);
    expect(run('check --strict doubtful.rules', files)).toMatchObject({
      status: 1,
      stdout: 'doubtful.rules: 1 rule, 1 error\n',
    });
  });

  it('gives every finding of every file as JSON', () => {
    const { status, stdout, stderr } = run('check --format json wrong.rules doubtful.rules', files);
    expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
    expect(JSON.parse(stdout)).toMatchObject({
      errors: 2,
      warnings: 1,
      files: [
        { file: 'wrong.rules', errors: 2 },
        { file: 'doubtful.rules', rules: 1 },
      ],
      diagnostics: [{ code: 'unknown-prefix', line: 1, column: 6 }, { line: 2 }, { severity: 'warning' }],
    });
  });

  it('tells a file that it cannot read from one that is wrong, and goes on', () => {
    const result = run(`check gone.rules - --prefix ex=${EX}`, {}, { input: '[(?a ex:p ?b) -> (?b ex:q ?a)]' });
    expect(result).toMatchObject({ status: 2, stdout: 'gone.rules: 1 error\nstandard input: 1 rule\n' });
  });
});

describe('ponens entails', () => {
  const ask = (conclusion) =>
    run('entails --rules family.rules family.ttl --conclusion c.ttl', { 'c.ttl': PREFIX + conclusion });

  it('says yes, with blank nodes for any term', () => {
    expect(ask('[] ex:grandparent ex:cy ; ex:parent ex:bob .')).toMatchObject({ status: 0, stdout: 'entailed\n' });
  });

  it('says no, and what is missing', () => {
    const stderr = 'missing: (ex:bob ex:grandparent ex:cy)\n';
    expect(ask('ex:bob ex:grandparent ex:cy ; ex:parent ex:cy .')).toMatchObject({
      status: 1,
      stdout: 'not entailed\n',
      stderr,
    });
  });
});

describe('ponens validate', () => {
  const files = {
    'clash.ttl': `${PREFIX}ex:Cat <http://www.w3.org/2002/07/owl#disjointWith> ex:Dog . ex:rex a ex:Cat, ex:Dog .`,
  };

  it('names the culprit', () => {
    const { status, stdout } = run('validate --reasoner owl2-rl clash.ttl', files);
    expect(status).toBe(1);
    expect(stdout).toMatch(/culprit: ex:rex\n[^]*invalid: 1 error/);
  });

  it('says in JSON what a weaker reasoner ignores', () => {
    const { status, stdout } = run('validate --reasoner rdfs clash.ttl --format json', files);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      isValid: true,
      reports: [],
      ignored: [{ construct: expect.stringContaining('disjointWith') }],
    });
  });

  it('does not call data valid without looking', () => {
    expect(run('validate clash.ttl', files)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('--reasoner'),
    });
  });
});
