import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { externalReasoner } from '../../src/reasoner/external.js';
import { built } from '../support/cli.js';
import { root } from '../support/environment.js';
import { ex, lines, t } from '../support/triples.js';

/** Turns round the triples of each property that is declared symmetric, and returns its input too. */
function* mirror(data) {
  for (const { subject, predicate, object } of data) {
    yield t(subject, predicate, object);
    if (data.has(t(predicate, 'is', 'symmetric'))) yield t(object, predicate, subject);
  }
}

describe('an outside reasoner', () => {
  const reasoner = () => externalReasoner({ name: 'mirror', run: mirror });

  it('sees the schema with the data, and follows changes to the data', () => {
    const data = new MemoryGraph([t('a', 'p', 'b')]);
    const inf = reasoner()
      .bindSchema([t('p', 'is', 'symmetric')])
      .bind(data);
    expect(lines(inf.find(null, ex('p')))).toEqual(['(:a :p :b)', '(:b :p :a)']);
    expect(inf.isInferred(t('b', 'p', 'a'))).toBe(true);
    data.delete(t('a', 'p', 'b')).add(t('c', 'p', 'd'));
    expect(lines(inf.find(null, ex('p')))).toEqual(['(:c :p :d)', '(:d :p :c)']);
    expect(data.size).toBe(1);
  });

  it('needs a function to run', () => {
    expect(() => externalReasoner(mirror)).toThrow(/a name and a run function/);
  });

  it('can be N3.js, as the example shows', () => {
    const folder = built('examples/n3-reasoner');
    cpSync(join(root, 'examples', 'n3-reasoner'), folder, { recursive: true });
    expect(execFileSync(process.execPath, [join(folder, 'ancestors.js')], { encoding: 'utf8' })).toBe(
      'ada descends from ben, cleo, dora\nada descends from ben\nada descends from ben, emil\n',
    );
  });
});
