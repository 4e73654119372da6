import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { ponens } from '../support/cli.js';
import { root } from '../support/environment.js';
import { example } from './support.js';

const OUTPUT = {
  'typed-family': [
    'Bob is an uncle of Dora.',
    'Ada is an ancestor of Carl and Dora.',
    'Eve is related to Dora.',
    'Students: Dora. Workers: Dora.',
    'Animals: 5.',
    'I am Dora, a child of Carl.',
    'With a salary of 1800.5, Dora pays tax: true.',
    'With a salary of nothing, Dora pays tax: false.',
    'Refused: ex:Dora, as a member of Person, must have at most 2 childOf, and has 3: ex:Bob, ex:Carl, ex:Eve.',
    'Eve is an ancestor of nobody.',
    'Bob is now an uncle of nobody.',
  ],
  'airport-guide': [
    'Asking for the gate of PN204.',
    'For Mira: Map of the north terminal.',
    'Refused: ex:unknown, as a member of Flight, must have exactly 1 number, and has none.',
    'Mira has 1 booking.',
  ],
};

it.each(Object.keys(OUTPUT))('the example %s goes from schema and RuleML to the right output', (name) => {
  const folder = `examples/${name}`;
  const generated = ponens(['generate', '--schema', `${folder}/schema.ttl`, '--rules', `${folder}/rules.ruleml`]);
  expect(generated).toMatchObject({ status: 0, stderr: '', stdout: example(name, 'model.ts') });
  const args = ['--import', 'tsx', `${folder}/main.ts`];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  expect({ stdout, stderr }).toEqual({ stdout: `${OUTPUT[name].join('\n')}\n`, stderr: '' });
});
