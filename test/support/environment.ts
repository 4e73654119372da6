import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

export const root = join(dirname(fileURLToPath(import.meta.url)), '..', '..');

/** A path in the folder of data, conformance suites and the Jena driver, which lies beside the repository. */
export const shared = (...parts) => join(process.env.PONENS_SHARED ?? join(root, '..', 'shared'), ...parts);

export const onPath = (command) => spawnSync('sh', ['-c', `command -v ${command}`]).status === 0;

/** A `describe` for tests that need something outside the repository. Without it they skip, or fail under `.ci/run`. */
export function describeWith(what, available) {
  return (name, suite) => {
    if (available) return describe(name, suite);
    if (!process.env.PONENS_NO_SKIP) {
      console.warn(`skipped "${name}": needs ${what}`);
      return it.skip(`${name} (needs ${what})`);
    }
    return it(name, () => {
      throw new Error(`needs ${what}`);
    });
  };
}

export const describeWithShared = describeWith('../shared', existsSync(shared('data')));

export const describeWithJena = describeWith(
  '../shared, Java and Jena',
  existsSync(shared('oracle', 'jena')) && existsSync('/usr/share/java/jena-arq.jar') && onPath('javac'),
);

/** Runs real Jena with the flags of the `ponens` command. */
export function jena(args, options = {}) {
  return spawnSync(shared('oracle', 'jena'), args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 110_000,
    ...options,
  });
}
