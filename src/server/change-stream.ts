import type { Allowance, Backend } from './backend.js';

/** Milliseconds between comments that keep proxies from closing a quiet stream. */
const HEARTBEAT = 20_000;
/** A client that is so many bytes behind is dropped. */
const LONGEST_BACKLOG = 16 * 2 ** 20;
const LAGGING = { code: 'backlog-limit', message: 'the client fell too far behind; read the graph again' };

/** The graph's changes as server-sent events. Every write that starts after this resolves is in the stream. */
export async function changeStream(
  backend: Backend,
  allowance: Allowance,
  endings: readonly AbortSignal[],
): Promise<ReadableStream<Uint8Array>> {
  let queue!: ReadableStreamDefaultController<Uint8Array>;
  let release = (): void => {};
  const stream = new ReadableStream<Uint8Array>(
    { start: (controller) => void (queue = controller), cancel: () => release() },
    new ByteLengthQueuingStrategy({ highWaterMark: LONGEST_BACKLOG }),
  );
  const send = (text: string): void => queue.enqueue(new TextEncoder().encode(`${text}\n\n`));
  const end = (): void => {
    release();
    queue.close();
  };
  send(': listening');
  const stopListening = await backend.listen((change) => {
    if (queue.desiredSize! > 0) return send(`event: change\ndata: ${change}`);
    send(`event: error\ndata: ${JSON.stringify({ error: LAGGING })}`);
    end();
  }, allowance);
  const heartbeat = setInterval(send, HEARTBEAT, ':').unref();
  release = () => {
    stopListening();
    clearInterval(heartbeat);
    for (const signal of endings) signal.removeEventListener('abort', end);
  };
  for (const signal of endings) signal.addEventListener('abort', end);
  if (endings.some(({ aborted }) => aborted)) end();
  return stream;
}
