import { Hono } from 'hono';
import { PonensError } from '../terms/errors.js';
import { failureResponse } from './failures.js';
import { GraphRoutes, type Mount, type Policy } from './graph-routes.js';
import { openApi } from './openapi.js';

/** A web-standard request handler. */
export type Handler = (request: Request) => Promise<Response>;

export interface AppOptions extends Policy {
  /** Whether a foreign `Host` is kept from reading too, which is right for a server on loopback. */
  readonly isPrivate?: boolean;
  /** Whether the graphs are loaded. */
  readonly isReady?: () => boolean;
}

const RESERVED_NAMES = ['health', 'openapi.json'];

/** The path for a graph's name. */
export function pathOfName(name: string): string {
  if (/^[A-Za-z0-9][\w.-]*$/.test(name) && !RESERVED_NAMES.includes(name)) return `/${name}`;
  const hint = `use ASCII letters, digits, "-", "_" and ".", and not ${RESERVED_NAMES.join(' or ')}`;
  throw new PonensError('bad-option', `"${name}" cannot be the name of a graph`, { hint });
}

export function createApp(mounts: readonly Mount[], options: AppOptions): Handler {
  const { access, basePath, isPrivate, isReady = () => true } = options;
  const app = new Hono({ strict: false });
  app.onError((error) => failureResponse(error));
  app.notFound(({ req }) => {
    const hint = `the routes are described at ${basePath}/openapi.json`;
    return failureResponse(new PonensError('not-found', `there is nothing at ${req.path}`, { hint }));
  });

  const route = (path: string, methods: GraphRoutes['routes'][string], isOpen = false): void => {
    const allowed = [...Object.keys(methods), 'HEAD', 'OPTIONS'].join(', ');
    app.all(basePath + path || '/', async ({ req: { raw: request } }) => {
      if (isPrivate && !isOpen) access.checkHost(request);
      if (request.method === 'OPTIONS') return preflight(allowed, access.allowedOrigin(request) !== undefined);
      const method = request.method === 'HEAD' ? 'GET' : request.method;
      if (Object.hasOwn(methods, method)) return methods[method](request);
      return failureResponse(new PonensError('method-not-allowed', `the methods here are ${allowed}`), {
        Allow: allowed,
      });
    });
  };
  const health = async (): Promise<Response> =>
    isReady() ? Response.json({ status: 'ok' }) : Response.json({ status: 'starting' }, { status: 503 });
  route('/health', { GET: health }, true);
  route('/openapi.json', { GET: async () => Response.json(openApi(mounts, options)) });
  if (mounts.every(({ path }) => path !== '')) {
    const graphs = mounts.map(({ path, writable }) => ({ name: path.slice(1), url: basePath + path, writable }));
    route('', { GET: async () => Response.json({ graphs }) });
  }
  for (const mount of mounts) {
    for (const [path, methods] of Object.entries(new GraphRoutes(mount, options).routes))
      route(mount.path + path, methods);
  }

  return async (request) => {
    const response = await app.fetch(request);
    const origin = access.allowedOrigin(request);
    if (origin) response.headers.set('Access-Control-Allow-Origin', origin);
    for (const [name, value] of Object.entries(STANDING_HEADERS)) response.headers.set(name, value);
    return response;
  };
}

/** Any write may change any answer, and no browser is to run what a graph holds. */
const STANDING_HEADERS = {
  'Cache-Control': 'no-cache',
  Vary: 'Accept, Origin',
  'X-Content-Type-Options': 'nosniff',
  'Content-Security-Policy': "default-src 'none'",
};

function preflight(methods: string, isAllowed: boolean): Response {
  const granted = {
    'Access-Control-Allow-Methods': methods,
    'Access-Control-Allow-Headers': 'Accept, Authorization, Content-Type',
    'Access-Control-Max-Age': '600',
  };
  return new Response(null, { status: 204, headers: { Allow: methods, ...(isAllowed ? granted : {}) } });
}
