import { once } from 'node:events';
import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { QuadStream } from '../../src/graph/quad-stream.js';
import { numbered } from '../support/triples.js';

const tick = () => new Promise((resolve) => setTimeout(resolve, 5));

it.each([0, 3, 9000])('flows %i quads to a data listener, and ends once', async (count) => {
  const stream = new QuadStream(numbered(count).values());
  const counts = { data: 0, end: 0 };
  stream.on('data', () => counts.data++).on('end', () => counts.end++);
  await once(stream, 'end');
  await tick();
  expect(counts).toEqual({ data: count, end: 1 });
});

it('can be read on demand', async () => {
  const stream = new QuadStream(numbered(3).values());
  const seen = [];
  stream.on('readable', () => {
    for (let quad = stream.read(); quad; quad = stream.read()) seen.push(quad);
  });
  await once(stream, 'end');
  expect(seen).toEqual(numbered(3));
});

it('pauses and resumes', async () => {
  const stream = new QuadStream(numbered(4).values());
  const seen = [];
  stream.on('data', (quad) => seen.push(quad) === 2 && stream.pause());
  await tick();
  expect(seen).toHaveLength(2);
  await once(stream.resume(), 'end');
  expect(seen).toEqual(numbered(4));
});

it("is async-iterable, and can be wrapped as one of Node's streams", async () => {
  const open = () => new QuadStream(numbered(40).values());
  expect(await Readable.from(open()).toArray()).toEqual(numbered(40));
  expect(await new Readable({ objectMode: true }).wrap(open()).toArray()).toEqual(numbered(40));
});

it('reports a failing source as an error, and does not end', async () => {
  function* failing() {
    yield* numbered(1);
    throw new Error('broken');
  }
  await expect(once(new QuadStream(failing()).resume(), 'end')).rejects.toThrow('broken');
});

it('closes its source when destroyed', () => {
  let closed = false;
  function* source() {
    try {
      yield* numbered(3);
    } finally {
      closed = true;
    }
  }
  const stream = new QuadStream(source());
  stream.read();
  expect([stream.destroy().read(), closed]).toEqual([null, true]);
});
