import type { Call, Reply } from '../protocol.js';
import { messageOf } from '../../src/terms/errors.js';
import { Session } from './session.js';

const send = (reply: Reply): void => postMessage(reply);
const session = new Session(send);
let queue = Promise.resolve();

onmessage = ({ data: { id, name, args } }: MessageEvent<Call>) => {
  queue = queue.then(async () => {
    try {
      send({ id, result: await (session[name] as (...args: unknown[]) => unknown).apply(session, args) });
    } catch (error) {
      send({ id, error: messageOf(error) });
    }
  });
};
