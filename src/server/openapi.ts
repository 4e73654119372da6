import type { Limits } from './backend.js';
import type { Mount, Policy } from './graph-routes.js';
import { RDF_TYPES, RESULT_TYPES } from './negotiation.js';

const TEXT = { type: 'string' };
const OBJECTS = { type: 'array', items: { type: 'object' } };
const LINES = { type: 'array', items: TEXT, description: 'Lines of N-Triples.' };

const objectOf = (properties: object, required: string[] = []): object => ({ type: 'object', properties, required });
const schemaNamed = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: object): object => ({ 'application/json': { schema } });
const anyOf = (types: Iterable<string>): object => Object.fromEntries(Array.from(types, (type) => [type, {}]));
const parameter = (name: string, description: string, more: object = {}): object => ({
  name,
  in: 'query',
  description,
  schema: TEXT,
  ...more,
});

const ASSERTED = parameter('asserted', 'Read only the asserted triples.', { schema: { type: 'boolean' } });
const LANG = parameter('lang', 'By default, what the query looks like.', { schema: { enum: ['sparql', 'rdql'] } });
const TRIPLE = parameter('triple', 'In rule syntax, such as (ex:a ex:p ex:b).', { required: true });
const DEFAULT = parameter('default', 'The default graph, which is the only one.');
const RDF_CONTENT = anyOf(RDF_TYPES.keys());
const ANSWER_CONTENT = anyOf([...RESULT_TYPES.keys(), ...RDF_TYPES.keys()]);
const FAILED = {
  default: { description: 'The request failed, and nothing was changed.', content: json(schemaNamed('Error')) },
};
const WRITTEN = { 204: { description: 'The write is applied in full, and stored if there is a database.' } };

const SCHEMAS = {
  Error: objectOf(
    {
      error: objectOf(
        { code: TEXT, message: TEXT, line: { type: 'integer' }, column: { type: 'integer' }, hint: TEXT },
        ['code', 'message'],
      ),
    },
    ['error'],
  ),
  Change: objectOf({ added: LINES, deleted: LINES }, ['added', 'deleted']),
  Explanation: objectOf({ holds: { type: 'boolean' }, steps: OBJECTS }, ['holds']),
  WhyNot: objectOf({ holds: { type: 'boolean' }, cause: { type: 'object' }, hints: OBJECTS, attempts: OBJECTS }, [
    'holds',
    'hints',
    'attempts',
  ]),
  Validity: objectOf(
    {
      isValid: { type: 'boolean' },
      isClean: { type: 'boolean' },
      reports: OBJECTS,
    },
    ['isValid', 'isClean', 'reports'],
  ),
};

/** The OpenAPI 3.1 description of the routes that these graphs have. */
export function openApi(mounts: readonly Mount[], { limits, basePath }: Policy): object {
  const health = read(
    'Whether the server is up',
    [],
    json(objectOf({ status: { enum: ['ok', 'starting'] } }, ['status'])),
  );
  return {
    openapi: '3.1.0',
    info: { title: 'Ponens', version: '1', description: describeLimits(limits) },
    servers: [{ url: basePath || '/' }],
    paths: Object.assign({ '/health': { get: health } }, ...mounts.map(pathsOf)),
    components: { schemas: SCHEMAS, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}

function describeLimits({ maxBodySize, requestTimeout, maxResults, maxResultSize }: Limits): string {
  return (
    `RDF graphs with what follows from them. A body may have ${maxBodySize} bytes (413), a request may take ` +
    `${requestTimeout / 1000} s (503), and an answer may have ${maxResults} results and ${maxResultSize} bytes (422).`
  );
}

function pathsOf({ path, writable }: Mount): object {
  const selectors = [
    parameter('pattern', 'The triples that match a pattern in rule syntax, such as (?s rdf:type ?o).'),
    parameter('about', 'The triples about this IRI, and about the blank nodes that they lead to.'),
    parameter('query', "An RDQL query's minimal complete subgraph."),
  ];
  const form = { schema: objectOf(writable ? { query: TEXT, update: TEXT } : { query: TEXT }) };
  const sparqlTypes = anyOf(['application/sparql-query', ...(writable ? ['application/sparql-update'] : [])]);
  const post = read(writable ? 'A query or an update' : 'A query', [LANG, ASSERTED], ANSWER_CONTENT);
  const document = { required: true, content: { ...RDF_CONTENT, 'multipart/form-data': {} } };
  const writes = {
    put: write('Replace the asserted triples', document),
    post: write('Add triples', document),
    delete: write('Delete all asserted triples'),
  };
  return {
    [path || '/']: { get: read('The graph, or a part of it', [...selectors, LANG, ASSERTED], RDF_CONTENT) },
    [`${path}/sparql`]: {
      get: read('A query', [parameter('query', 'SPARQL or RDQL.', { required: true }), LANG, ASSERTED], ANSWER_CONTENT),
      post: {
        ...post,
        requestBody: { required: true, content: { ...sparqlTypes, 'application/x-www-form-urlencoded': form } },
        ...(writable && { responses: { ...post.responses, ...WRITTEN }, security: [{}, { token: [] }] }),
      },
    },
    [`${path}/data`]: { get: read('The graph', [DEFAULT, ASSERTED], RDF_CONTENT), ...(writable && writes) },
    [`${path}/validate`]: { get: read('Whether the graph is consistent', [], json(schemaNamed('Validity'))) },
    [`${path}/explain`]: { get: read('Why a triple holds', [TRIPLE], json(schemaNamed('Explanation'))) },
    [`${path}/why-not`]: { get: read("Why a triple doesn't hold", [TRIPLE], json(schemaNamed('WhyNot'))) },
    [`${path}/changes`]: {
      get: read('A "change" event for each write, whose data is a Change', [], anyOf(['text/event-stream'])),
    },
  };
}

function read(
  summary: string,
  parameters: object[],
  content: object,
): { summary: string; parameters: object[]; responses: object } {
  return { summary, parameters, responses: { 200: { description: 'The answer.', content }, ...FAILED } };
}

function write(summary: string, requestBody?: object): object {
  return {
    summary,
    parameters: [DEFAULT],
    requestBody,
    responses: { ...WRITTEN, ...FAILED },
    security: [{}, { token: [] }],
  };
}
