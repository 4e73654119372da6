import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readRules } from '../../src/io/index.js';
import { folderWith } from '../support/cli.js';
import { failureOf, serving } from './support.js';

const rule = (name) => `[${name}: (?a <urn:p> 'é') -> (?a <urn:q> ?a)]\n`;
const namesIn = (rules) => [...rules].map(({ name }) => name);

describe('readRules', () => {
  it('looks for an include beside the file, then in the working directory, and takes each once', async () => {
    const elsewhere = relative('.', join(folderWith({ 'far.rules': rule('far') }), 'far.rules'));
    const folder = folderWith({
      'a/b/c/d/e/f/g/main.rules': `@include <file:sub/one.rules>.\n@include <${elsewhere}>.\n${rule('main')}`,
      'a/b/c/d/e/f/g/sub/one.rules': `@include <../règles%20deux.rules>.\n${rule('one')}`,
      'a/b/c/d/e/f/g/règles deux.rules': rule('two'),
    });
    const paths = ['main.rules', 'règles deux.rules'].map((name) => join(folder, 'a/b/c/d/e/f/g', name));
    expect(namesIn(await readRules(paths))).toEqual(['two', 'one', 'far', 'main']);
  });

  it('reads a file and its includes however they were saved', async () => {
    const folder = folderWith({
      'a.RULES': Buffer.from(`\ufeff# one\r@include <b.txt>.\r${rule('a')}`, 'utf16le'),
      'b.txt': Buffer.from(`# one\r\n${rule('b')}`, 'latin1'),
    });
    const rules = await readRules(join(folder, 'a.RULES'));
    expect([...rules].map(({ body }) => body[0].object.value)).toEqual(['é', 'é']);
    expect(rules.warnings).toMatchObject([{ code: 'legacy-encoding', file: join(folder, 'b.txt'), line: 2 }]);
  });

  it('sees a cycle under any spelling of the path', async () => {
    const folder = folderWith({
      'a.rules': '@include <sub/b.rules>.',
      'sub/b.rules': '\n@include <../sub/../a.rules>.',
    });
    expect(await failureOf(readRules(`${folder}/./a.rules`))).toMatchObject({ code: 'include-cycle', line: 2 });
  });

  it('reports the errors of all files at once', async () => {
    const folder = folderWith({ a: '[(?a no:p ?b) -> (?a rdf:type ?b)]', b: '@include <gone.rules>.' });
    const { diagnostics } = await failureOf(readRules([join(folder, 'a'), join(folder, 'b')]));
    expect(diagnostics.map(({ code }) => code)).toEqual(['unknown-prefix', 'include-not-found']);
  });

  it('fetches includes only when allowed', async () => {
    const { url, requests } = await serving({ '/x/a': `@include <b>.\n${rule('a')}`, '/x/b': rule('b') });
    const source = Buffer.from(`@include <${url}/x/a>.`);
    expect(await failureOf(readRules(source))).toMatchObject({ code: 'remote-refused', line: 1 });
    expect(requests).toEqual([]);
    expect(namesIn(await readRules(source, { allowRemote: true }))).toEqual(['b', 'a']);
    expect(requests).toEqual(['/x/a', '/x/b']);
    const error = await failureOf(readRules(Buffer.from(`@include <${url}/gone>.`), { allowRemote: true }));
    expect(error.message).toContain('404');
  });

  it('gives a remote file no local include', async () => {
    const folder = folderWith({ 'local.rules': rule('local') });
    const { url } = await serving({ '/a': `@include <file://${folder}/local.rules>.` });
    expect((await failureOf(readRules(`${url}/a`, { allowRemote: true }))).message).toContain(
      'cannot include a local one',
    );
  });
});
