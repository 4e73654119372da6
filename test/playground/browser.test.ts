import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { built, folderWith, ponens, startPonens } from '../support/cli.js';
import { describeWith, onPath, root } from '../support/environment.js';

const OFFLINE_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const PREFIX = '@prefix : <http://example.org/>.\n';

let site;

beforeAll(() => {
  site = fs.mkdtempSync(join(tmpdir(), 'ponens-playground-'));
  execFileSync(process.execPath, [join(root, 'scripts/build-playground.js'), site], { stdio: 'pipe' });
  fs.cpSync(site, built('dist/playground'), { recursive: true });
});

afterAll(() => fs.rmSync(site, { recursive: true }));

/** Starts `ponens playground`, and gives the process with its `url`. */
async function serve(args = [], cwd = root) {
  const child = startPonens(['playground', '--port', '0', ...args], { cwd });
  const url = await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => /http:\S+/.test(text) && resolve(/http:\S+/.exec(text)[0]));
    child.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return Object.assign(child, { url });
}

describe('ponens playground', () => {
  it('serves the site and nothing else, on loopback and under its own name', async () => {
    const server = await serve();
    const { url } = server;
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const licences = await (await fetch(`${url}licences.txt`)).text();
    for (const name of ['@codemirror/view', '@dagrejs/dagre', 'n3', 'nearley'])
      expect(licences).toContain(`\n${name} `);
    expect((await fetch(`${url}package.json`)).status).toBe(404);
    expect((await fetch(url, { method: 'POST' })).status).toBe(405);
    const renamed = await new Promise((done) => request(url, { headers: { host: 'other.example' } }, done).end());
    expect(renamed.resume().statusCode).toBe(403);
    expect(ponens(['playground', '--port', new URL(url).port])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the port is in use'),
    });
    server.kill('SIGINT');
    expect((await server.ended).status).toBe(0);
  });

  it.each([
    [['missing.ttl'], 'missing.ttl'],
    [['--reasoner', 'rdsf'], 'no reasoner "rdsf"'],
    [['--port', '70000'], '0 to 65535'],
  ])('refuses %j', (args, message) => {
    expect(ponens(['playground', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describeWith('Chromium', onPath('chromium'))('the playground in Chromium', () => {
  let browser;

  beforeAll(async () => {
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath, args: OFFLINE_FLAGS });
  });

  afterAll(() => browser?.close());

  const asFile = (fragment = '') => pathToFileURL(join(site, 'index.html')).href + fragment;
  const eventually = (read) => expect.poll(read, { timeout: 30_000 });

  /** A page that fails its test if it logs an error, breaks its policy, or asks for anything outside the site. */
  async function visit(url, options = {}) {
    const page = await browser.newPage(options);
    const complaints = [];
    const folder = new URL('.', url).href;
    page.on('pageerror', (error) => complaints.push(error.stack));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on(
      'request',
      (sent) =>
        sent
          .url()
          .replace(/^blob:.*/, folder)
          .startsWith(folder) || complaints.push(sent.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(complaints).toEqual([]);
    });
    await page.goto(url);
    await page.waitForSelector('#status:is(.good, .warning, .error)');
    return page;
  }

  const rows = (page) => page.$$eval('.row', (found) => found.map(({ ariaLabel }) => ariaLabel));
  const steps = (page) => page.locator('.step code').allTextContents();
  const textOf = (page, selector) => eventually(() => page.locator(selector).innerText());

  async function type(page, editor, text, key = 'ControlOrMeta+a') {
    await page.getByRole('textbox', { name: editor, exact: true }).press(key);
    await page.keyboard.insertText(text);
  }

  async function drop(page, files) {
    const dataTransfer = await page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await page.dispatchEvent('#rules-editor .cm-content', 'drop', { dataTransfer });
  }

  it('follows an edit, draws a proof, says why not and stops a runaway rule, without eval', async () => {
    const page = await visit((await serve()).url);
    const policy = await page.getAttribute('meta[http-equiv=Content-Security-Policy]', 'content');
    expect(policy).toMatch(/default-src 'none'; script-src 'self';/);
    expect(policy).not.toContain('unsafe-eval');

    const aunt = '[aunt: (?c :parent ?p) (?p :sibling ?a) (?a rdf:type :Woman) -> (?c :aunt ?a)]';
    await page.getByLabel('Filter').fill('aunt');
    await textOf(page, '#no-triples').toContain('No triple matches');
    await type(page, 'Rules', aunt, 'ControlOrMeta+End');
    await eventually(() => rows(page)).toEqual([':dan :aunt :ann']);

    await page.getByRole('option', { name: ':dan :aunt :ann' }).click();
    await eventually(() => steps(page)).toEqual([
      ':dan :aunt :ann',
      ':dan :parent :bob',
      ':bob :sibling :ann',
      ':ann rdf:type :Woman',
      ':bob :parent :rose',
      ':ann :parent :rose',
      'notEqual(:bob, :ann)',
    ]);
    expect(await page.locator('.edge').count()).toBe(6);
    expect(await page.textContent('.marked-line')).toBe(aunt);

    await page.getByRole('tab', { name: 'Why not' }).click();
    await page.fill('#question', ':cleo :aunt :bob');
    await page.keyboard.press('Enter');
    await textOf(page, '#answer').toMatch(/:cleo :aunt :bob does not hold[^]*:bob rdf:type :Woman\s+is missing/);

    await type(
      page,
      'Rules',
      `${PREFIX}[-> (:c :n 0)] [(:c :n ?n) (:c :n ?k) sum(?n, ?k, ?s) addOne(?n, ?m) lessThan(?n, ?m) -> (:c :n ?m) (:c :last ?s)]`,
    );
    await textOf(page, '#progress').toContain('inferred so far');
    const [worker] = page.workers();
    await Promise.all([worker.waitForEvent('close'), page.getByRole('button', { name: 'Stop' }).click()]);
    await textOf(page, '#status').toBe('Stopped');
    await type(page, 'Rules', `${PREFIX}[-> (:an :aunt :again)]`);
    await eventually(() => rows(page)).toEqual([
      '<http://example.org/an> <http://example.org/aunt> <http://example.org/again>',
    ]);
  });

  it('works as a file, marks errors, and gives up a runaway rule at the next edit', async () => {
    const page = await visit(asFile('#example=runaway'));
    await type(page, 'Rules', '[(?a exx:p ?b) -> (?b eg:q ?a)]');
    await textOf(page, '#rules-problems').toContain('the prefix "exx" is not declared');
    expect(await page.locator('.cm-lintRange-error').allTextContents()).toEqual(['exx']);
    expect(await rows(page)).toContain(':counter :reached 10');

    await type(page, 'Rules', '[(?c ?p ?n) (?c ?p ?k) sum(?n, ?k, ?s) addOne(?s, ?m) -> (?c ?p ?m)]');
    await page.getByRole('button', { name: 'Stop' }).waitFor();
    await textOf(page, '#rules-problems').toContain('may never stop');
    await type(page, 'Rules', '[(?c ?p 0) -> (?c ?p 7)]');
    await eventually(() => rows(page)).toEqual([':counter :reached 7']);
    expect(await page.locator('.problem').count()).toBe(0);
  });

  it('can be used by keyboard, and in the dark', async () => {
    const page = await visit(asFile('#example=zoo'), { colorScheme: 'dark' });
    const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel);
    const stops = [];
    while (stops.length < 30 && stops.at(-1) !== 'triples') stops.push(await page.keyboard.press('Tab').then(focused));
    expect(stops).toEqual(expect.arrayContaining(['example', 'mode', 'share', 'Rules', 'Data', 'filter', 'triples']));
    await page.keyboard.press('End');
    await eventually(async () => (await steps(page))[0]).toBe((await rows(page)).at(-1));

    for (const key of ['Tab', 'Tab', 'ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
    await textOf(page, '#panel-profile').toMatch(/Duplicates[^]*keeper[^]*never fired/);
    await page.keyboard.press('ArrowLeft');
    await textOf(page, '#panel-validation').toContain('Invalid: 1 error, 1 warning');
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await eventually(() => steps(page)).toContain(':zelda :eatenBy :leo');
    expect(await page.locator('.step').first().innerText()).toContain(':leo is both');

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe('rgb(18, 20, 25)');
    await page.getByRole('button', { name: 'Dark theme' }).press('Enter');
    expect(await background()).toBe('rgb(246, 247, 249)');
  });

  it('takes dropped files in any format, shows markup as text, and shares it all in the URL', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const page = await visit(asFile());
    await drop(page, {
      '<b>.rules': `${PREFIX}[r<i>: (?s :p ?o) -> (?s :q ?o) print(?o)]`,
      'a.ttl': `${PREFIX}:a :p "${markup}".`,
      'b.jsonld': '{ "@id": "http://example.org/b", "http://example.org/p": "json" }',
      'c.rdf': `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/">
        <rdf:Description rdf:about="http://example.org/c" e:p="xml"/></rdf:RDF>`,
    });
    const expected = [`:a :q "${markup}"`, ':b :q "json"', ':c :q "xml"'];
    await eventually(() => rows(page)).toEqual(expected);
    await page.getByRole('option', { name: ':a :q' }).click();
    await page.getByLabel('Mode').selectOption('materialize');
    await page.getByRole('button', { name: 'Share' }).click();
    await textOf(page, '#notice').toContain('It holds the rules');

    const other = await visit(page.url());
    await eventually(() => steps(other)).toEqual([expected[0], `:a :p "${markup}"`]);
    expect(await rows(other)).toEqual(expected);
    expect(await other.getByLabel('Mode').inputValue()).toBe('materialize');
    expect(await other.textContent('#panel-output')).toContain(markup);
    expect(await other.locator('img, i').count()).toBe(0);

    await other.getByLabel('Example').selectOption('library');
    await textOf(other, '#answer').toContain('language');
    await other.goBack();
    await eventually(() => rows(other)).toEqual(expected);
    await other.goto(page.url().slice(0, -20));
    await textOf(other, '#notice').toContain('damaged');
  });

  it('preloads files and their includes, and draws only the visible rows of a large result', async () => {
    const cwd = folderWith({
      'rules/main.rules': '@include <more/pairs.rules>.\n# </script> $& ',
      'rules/more/pairs.rules': `${PREFIX}[(?a :in ?s) (?b :in ?s) -> (?a :with ?b)]`,
      'data.ttl': PREFIX + Array.from({ length: 300 }, (_, n) => `:n${n} :in :set.`).join('\n'),
    });
    const page = await visit((await serve(['--rules', 'rules/main.rules', 'data.ttl'], cwd)).url);
    await textOf(page, '#count').toBe('90,000');
    expect(await page.innerText('#rules-editor')).toContain('# </script> $&');
    await page.press('#triples', 'End');
    await eventually(async () => (await steps(page))[0]).toBe(':n299 :with :n299');
    expect((await rows(page)).length).toBeLessThan(100);

    fs.writeFileSync(join(cwd, 'data.ttl'), `${PREFIX}:a :in :set.`);
    await page.reload();
    await eventually(() => rows(page)).toEqual([':a :with :a']);
  });
});
