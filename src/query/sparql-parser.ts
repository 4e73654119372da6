import type * as RDF from '@rdfjs/types';
import { type PrefixMap, withDefaultPrefixes } from '../rules/prefixes.js';
import { messageOf, PonensError } from '../terms/errors.js';
import { QUERY_LIMITS, QueryText } from './query-text.js';
import { type Operation, operationsIn, type Pattern } from './sparql-algebra.js';
import { fromComunica } from './sparql-peers.js';

export interface SparqlSyntaxOptions {
  /** Prefixes that the text may use without declaring them. */
  readonly prefixes?: PrefixMap;
  /** What relative IRIs resolve against. */
  readonly baseIri?: string;
  /** The text's name, for messages. */
  readonly file?: string;
}

export interface ParsedSparql {
  readonly isUpdate: boolean;
  readonly operation: Operation;
  /** Those that a query declares. */
  readonly prefixes: ReadonlyMap<string, string>;
  readonly baseIri?: string;
}

const loadParser = fromComunica(async () => {
  const [{ Parser }, { toAlgebra }] = await Promise.all([
    import('@traqula/parser-sparql-1-2'),
    import('@traqula/algebra-sparql-1-2'),
  ]);
  return { parser: new Parser({ lexerConfig: { positionTracking: 'full' } }), toAlgebra };
});

/** Comments, IRIs and strings, in which brackets and names mean nothing. */
const OPAQUE =
  /#.*|<[^\s<>"{}|^`]*>|"""[^]*?(?<!\\)"""|'''[^]*?(?<!\\)'''|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|\\./g;

/** Parses a query or an update, and refuses what would read anything but the graph. */
export async function parseSparql(text: string, options: SparqlSyntaxOptions): Promise<ParsedSparql> {
  const { parser, toAlgebra } = await loadParser();
  const source = new QueryText(text, options.file);
  const known = withDefaultPrefixes(options.prefixes);
  const context = { prefixes: Object.fromEntries(known), baseIRI: options.baseIri };
  let bare = '';
  try {
    bare = source.text.replace(OPAQUE, (opaque) => ' '.repeat(opaque.length));
    checkNesting(source, bare);
    const syntax = parser.parse(source.text, context);
    const operation = toAlgebra(syntax, { ...context, quads: true, blankToVariable: true }) as unknown as Operation;
    for (const node of operationsIn(operation)) checkOperation(node, source, bare);
    if (/\bSELECT\s+(?:DISTINCT\s+|REDUCED\s+)?\*/i.test(/\bSELECT\b[^{]*/i.exec(bare)?.[0] ?? '')) {
      orderAsWritten(operation, bare);
    }
    const prefixes = new Map<string, string>();
    let { baseIri } = options;
    for (const definition of syntax.type === 'query' ? syntax.context : []) {
      if (definition.subType === 'prefix') prefixes.set(definition.key, definition.value.value);
      else if (definition.subType === 'base') baseIri = definition.value.value;
    }
    return { isUpdate: syntax.type === 'update', operation, prefixes, baseIri };
  } catch (error) {
    throw error instanceof PonensError ? error : syntaxError(error, source, bare, known);
  }
}

function checkNesting(source: QueryText, bare: string): void {
  let depth = 0;
  for (const { 0: bracket, index } of bare.matchAll(/[()[\]{}]/g)) {
    depth += '([{'.includes(bracket) ? 1 : -1;
    if (depth > QUERY_LIMITS.nesting) throw source.tooDeepAt(index);
  }
}

function checkOperation(operation: Operation, source: QueryText, bare: string): void {
  const { type } = operation;
  if (type === 'service' || type === 'load') {
    const offset = Math.max(0, bare.search(new RegExp(`(?<![\\w?$:])${type}(?![\\w:])`, 'i')));
    const message = `${type.toUpperCase()} is not allowed: SPARQL reads only the graph that it is run on`;
    throw source.errorAt(offset, 'outside-source', message, undefined, type.length);
  }
  for (const { subject, object } of type === 'bgp'
    ? operation.patterns!
    : type === 'path'
      ? [operation as Pattern]
      : []) {
    if (![subject, object].some((term) => term.termType === 'Quad' && hasVariable(term))) continue;
    const hint = 'bind the whole term to a variable, and take it apart with SUBJECT, PREDICATE and OBJECT';
    throw source.errorAt(
      Math.max(0, bare.indexOf('<<')),
      'unsupported-query',
      'a triple term in a pattern cannot hold variables',
      hint,
    );
  }
}

function hasVariable(term: RDF.Term): boolean {
  return term.termType === 'Quad'
    ? [term.subject, term.predicate, term.object].some(hasVariable)
    : term.termType === 'Variable';
}

/** The parser sorts the variables of `SELECT *` by name. */
function orderAsWritten(root: Operation, bare: string): void {
  const offsets = new Map<string, number>();
  for (const { 1: name, index } of bare.matchAll(/[?$]([\p{L}\p{N}_]+)/gu))
    if (!offsets.has(name)) offsets.set(name, index);
  const offsetOf = ({ value }: RDF.Variable): number => offsets.get(value) ?? bare.length;
  for (const { type, variables } of operationsIn(root)) {
    if (type === 'project') return void variables!.sort((a, b) => offsetOf(a) - offsetOf(b));
  }
}

/** The parser's errors have their place only in their text, and list every token that could have come. */
function syntaxError(
  error: unknown,
  source: QueryText,
  bare: string,
  prefixes: ReadonlyMap<string, string>,
): PonensError {
  const { text, file } = source;
  if (error instanceof RangeError) {
    return new PonensError('size-limit', 'the query has more parts than the SPARQL parser can hold', {
      file,
      cause: error,
    });
  }
  const message = messageOf(error);
  let found;
  if ((found = /^unexpected character: .*? at offset: (\d+)/s.exec(message))) return source.strayCharacterAt(+found[1]);
  if ((found = /^Unknown prefix: (.*)/.exec(message))) {
    const name = found[1];
    const use = [...bare.matchAll(/(?<![\p{L}\p{N}_.:-])([\p{L}\p{N}_.-]*):/gu)].find((match) => match[1] === name);
    return source.unknownPrefixAt(use?.index ?? 0, name, prefixes.keys(), `PREFIX ${name}: <...>`);
  }
  if (!message.startsWith('Parse error')) return new PonensError('query-syntax', message, { file, cause: error });
  if (!(found = /^Parse error on line (\d+)\n.*\n(-*)\^/.exec(message))) {
    return source.errorAt(source.end, 'query-syntax', 'the SPARQL text ends too early');
  }
  const offset = text.split('\n', +found[1] - 1).reduce((sum, line) => sum + line.length + 1, found[2].length);
  const word = /^(?:[^\s(){}]{1,40}|.)/s.exec(text.slice(offset, offset + 40))?.[0] ?? '';
  const wanted = /Expecting token of type --> (\S+) <--/.exec(message)?.[1];
  const complaint = wanted ? `expected "${wanted}" but found "${word}"` : `"${word}" is not expected here`;
  return source.errorAt(offset, 'query-syntax', complaint, undefined, word.length);
}
