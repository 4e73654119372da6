import { getRequestListener } from '@hono/node-server';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { PonensError } from '../terms/errors.js';
import type { Handler } from './app.js';

/** Bytes of a request's line and headers, where a query sent with GET has to fit. */
const LONGEST_HEAD = 128 * 1024;

/** A handler on a port. */
export class Listener {
  private readonly server: Server;
  /** Requests whose response has not begun. */
  private inHand = 0;

  constructor(handler: Handler) {
    const counted: Handler = (request) => {
      this.inHand++;
      return handler(request).finally(() => this.inHand--);
    };
    this.server = createServer({ maxHeaderSize: LONGEST_HEAD, keepAliveTimeout: 65_000 }, getRequestListener(counted));
  }

  /** Starts to listen, and gives the URL. */
  open(host: string, port: number): Promise<string> {
    const { server } = this;
    return new Promise((resolve, reject) => {
      server.on('error', (cause: NodeJS.ErrnoException) => {
        const isTaken = cause.code === 'EADDRINUSE';
        const message = `cannot listen on ${host}, port ${port}: ${isTaken ? 'the port is in use' : cause.message}`;
        const hint = isTaken ? 'choose another with --port; 0 picks a free one' : undefined;
        reject(new PonensError('cannot-listen', message, { cause, hint }));
      });
      server.listen(port, host, () => {
        const bound = server.address() as AddressInfo;
        resolve(`http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`);
      });
    });
  }

  /**
   * Takes no more connections and lets the requests in hand finish, for at most so many milliseconds.
   * @param endStreams Called when all have been answered, to end the responses that would go on for ever.
   */
  async drain(patience: number, endStreams: () => void): Promise<void> {
    const { server } = this;
    const deadline = Date.now() + patience;
    const sweep = setInterval(() => {
      if (this.inHand === 0) endStreams();
      if (Date.now() < deadline) server.closeIdleConnections();
      else server.closeAllConnections();
    }, 20);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(sweep);
  }
}
