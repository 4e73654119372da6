import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it, onTestFinished } from 'vitest';
import { PonensClient } from '../../src/server/index.js';
import { collect, EX, lines } from '../support/triples.js';

const CHANGE = `data: ${JSON.stringify({ added: [`<${EX}a> <${EX}p> <${EX}b> .`], deleted: [] })}\n\n`;

async function collectGarbage() {
  setFlagsFromString('--expose-gc');
  for (let round = 0; round < 3; round++) {
    runInNewContext('gc')();
    // Finalizers run in a later turn.
    await setTimeout(10);
  }
}

/** Has a client make one request to a server on loopback, and gives the call and the response, which the test writes. */
async function asked(ask, options = {}) {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const call = ask(new PonensClient(`http://127.0.0.1:${server.address().port}`, options));
  const [, response] = await once(server, 'request');
  return { call, response };
}

async function listening(signal, options) {
  const { call, response } = await asked((client) => client.changes({ signal }), options);
  response.flushHeaders();
  return { changes: await call, response };
}

describe.each([
  ['the global fetch', {}],
  ["the user's fetch", { fetch: (request) => fetch(request) }],
])('after a garbage collection, a client with %s', { timeout: 30_000 }, (_, options) => {
  it('hears the changes that it had not begun to read', async () => {
    const { changes, response } = await listening(undefined, options);
    await collectGarbage();
    response.end(CHANGE);
    expect((await collect(changes)).map(({ added }) => lines(added))).toEqual([['(:a :p :b)']]);
  });

  it('stops waiting for a change when it is told to', async () => {
    const stopping = new AbortController();
    const next = (await listening(stopping.signal, options)).changes.next();
    await collectGarbage();
    stopping.abort();
    await expect(next).rejects.toMatchObject({ name: 'AbortError' });
  });

  it.each([
    ['an answer', () => {}],
    ['the rest of an answer', (response) => response.write('{')],
  ])('stops waiting for %s when it is told to', async (_, begin) => {
    const stopping = new AbortController();
    const { call, response } = await asked((client) => client.validate({ signal: stopping.signal }), options);
    begin(response);
    await collectGarbage();
    stopping.abort();
    await expect(call).rejects.toMatchObject({ name: 'AbortError' });
  });
});

describe("a client's stream of changes", { timeout: 30_000 }, () => {
  it.each([
    ['before any read', () => undefined],
    ['while a read waits', (changes) => changes.next()],
  ])('hangs up when it is left %s', async (_, read) => {
    const { changes, response } = await listening();
    const waiting = read(changes);
    await Promise.all([once(response, 'close'), changes.return()]);
    expect(await (waiting ?? changes.next())).toEqual({ done: true, value: undefined });
  });

  it("gives the changes before the server's error, then throws it and hangs up", async () => {
    const { changes, response } = await listening();
    const closed = once(response, 'close');
    response.write(`${CHANGE}data: ${JSON.stringify({ error: { code: 'backlog-limit', message: 'behind' } })}\n\n`);
    expect(lines((await changes.next()).value.added)).toEqual(['(:a :p :b)']);
    await expect(changes.next()).rejects.toMatchObject({ code: 'backlog-limit' });
    await closed;
  });

  it('does not take a lost connection for the end', async () => {
    const { changes, response } = await listening();
    response.destroy();
    await expect(collect(changes)).rejects.toThrow('terminated');
  });
});
