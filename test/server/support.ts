import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { createHandler, PonensClient } from '../../src/server/index.js';
import { graphOf } from '../query/support.js';
import { EX } from '../support/triples.js';

export const RULES = `@prefix : <${EX}> .
  [uncle: (?a :father ?f) (?f :brother ?u) -> (?a :uncle ?u)]
  [count: (?a :counts ?n) addOne(?n ?m) -> (?a :counts ?m)]
  [own: (?a :father ?a) -> (?a rb:violation error('own father' 'Nobody is their own father.'))]`;
export const FAMILY = ':ann :father :bob . :bob :brother :cy ; :home [ :in :paris ] .';

export const withQuery = (path, parameters) => `${path}?${new URLSearchParams(parameters)}`;

export async function family(reasonerOptions) {
  const inf = new GenericRuleReasoner(RULES, reasonerOptions).bind(await graphOf(FAMILY));
  inf.prefixes.set('', EX);
  return inf;
}

/** A handler over the family, with ways to talk to it. No socket is involved. */
export async function served(options = {}, graph = undefined) {
  const inf = graph ?? (await family());
  const handler = createHandler(inf, options);
  const get = (path, headers = {}, method = 'GET') =>
    handler(new Request(`http://localhost${path}`, { method, headers }));
  const send = (method, path, type, body, headers = {}) =>
    handler(
      new Request(`http://localhost${path}`, {
        method,
        body,
        duplex: 'half',
        headers: { ...(type && { 'Content-Type': type }), ...headers },
      }),
    );
  const update = (text, headers) => send('POST', '/sparql', 'application/sparql-update', text, headers);
  return {
    inf,
    handler,
    get,
    send,
    update,
    client: new PonensClient('http://localhost', { fetch: handler, token: options.token }),
  };
}

/** A response's status, and its error's code if it has one. */
export async function outcome(pending) {
  const response = await pending;
  return response.ok ? response.status : `${response.status} ${(await response.json()).error.code}`;
}
