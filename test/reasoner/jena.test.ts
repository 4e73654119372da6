import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { GenericRuleReasoner } from '../../src/index.js';
import { parseRdf, writeRdf } from '../../src/io/index.js';
import { describeWithJena, jena } from '../support/environment.js';
import { facts, programs, ruleText } from '../support/programs.js';
import { lines, triples } from '../support/words.js';

// Nothing here on which the two differ by design: no negation, and one spelling for each number.
const features = { builtins: true, functors: true };
const cases = fc.sample(
  fc.tuple(programs(features), fc.uniqueArray(facts(features), { minLength: 4, maxLength: 10 })),
  // Not scaled by PONENS_RUNS: on about one program in 200, Jena's backward engine fails or misses what its forward one finds.
  { seed: 1, numRuns: 150 },
);
/** Jena's RETE engine loses matches of such a pattern, which its own backward engine finds. */
const repeatsVariable = (clause) => /^\(.*(\?\w).*\1/.test(clause);

describeWithJena('random programs', () => {
  it.each(['forwardRETE', 'backward', 'hybrid'])('give what Jena gives in %s mode', async (mode) => {
    // Each case gets names of its own, so that one run of Jena serves all.
    const rename = (text, index) => text.replace(/(eg:|eg\/)([a-z])\b/g, `$1$2${index}`);
    const textOf = (rule, at) =>
      ruleText(
        {
          ...rule,
          head: rule.head.slice(0, 1),
          nest: mode === 'hybrid' && rule.backward && at % 2 === 0 && !rule.body.join().includes('f('),
        },
        mode === 'hybrid' && rule.backward,
      );
    const rules = `-> tableAll().\n${cases
      .map(([[all]], index) =>
        rename(
          all
            .filter(({ body }) => mode === 'backward' || !body.some(repeatsVariable))
            .map(textOf)
            .join('\n'),
          index,
        ),
      )
      .join('\n')}\n`;
    const data = (
      await Promise.all(
        cases.map(async ([, given], index) =>
          rename(await writeRdf(triples(given.join()), { format: 'n-triples' }), index),
        ),
      )
    ).join('');
    const folder = mkdtempSync(join(tmpdir(), 'ponens-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'all.rules'), rules);
    writeFileSync(join(folder, 'all.nt'), data);

    const theirs = jena(['infer', '--rules', join(folder, 'all.rules'), '--mode', mode, join(folder, 'all.nt')]);
    expect(theirs.stderr).toBe('');
    const ours = new GenericRuleReasoner(rules, { mode, onWarning() {} }).bind(
      await parseRdf(data, { format: 'n-triples' }),
    );
    expect(ours.size).toBeGreaterThan(ours.rawGraph.size + 100);
    expect(lines(ours)).toEqual(lines(await parseRdf(theirs.stdout, { format: 'n-triples' })));
  });
});
