import { standardBuiltins } from '../../src/builtins/standard.js';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { formatTerm, functorValue } from '../../src/terms/format.js';
import { OWL_NS, XSD_NS } from '../../src/terms/namespaces.js';
import { blankNode, triple } from '../../src/terms/term.js';

const PREFIXES = Object.entries({ xsd: XSD_NS, owl: OWL_NS, eg: 'urn:x-hp:eg/' });

export const show = (term) => formatTerm(term, PREFIXES);

function termOf(node) {
  if (node.termType === 'Functor') return functorValue(node.name, node.args.map(termOf));
  return node.termType === 'Variable' ? undefined : node;
}

/** Terms in rule syntax, with undefined for each variable. */
export const terms = (text) => parseRules(`[print(${text}) -> ]`).rules.first().body[0].args.map(termOf);

/** A graph from triples in rule syntax. */
export function graphOf(text) {
  const { head } = parseRules(`[-> ${text}]`).rules.first();
  return new MemoryGraph(head.map(({ subject, predicate, object }) => triple(subject, predicate, termOf(object))));
}

/** Stands in for the engine, and logs what a builtin asks of it. */
function contextOver(graph, log) {
  const logged =
    (name) =>
    (...args) =>
      log.push([name, ...args.map((arg) => (arg.termType ? show(arg) : arg))].join(' '));
  return {
    find: (...pattern) => graph.find(...pattern),
    contains: (...pattern) => graph.contains(...pattern),
    freshNode: () => blankNode('fresh'),
    format: show,
    ...Object.fromEntries(['print', 'add', 'remove', 'drop', 'hide', 'equality'].map((name) => [name, logged(name)])),
  };
}

function read(text, builtins) {
  const [, name, args] = /^(\w+)\(([^]*)\)$/.exec(text);
  return { builtin: builtins.get(name), args: terms(args) };
}

/** Runs a call as in a body: false if it fails, and else what it binds as text, or true if it binds nothing. */
export function call(text, { graph = new MemoryGraph(), builtins = standardBuiltins, log = [] } = {}) {
  const { builtin, args } = read(text, builtins);
  if (!builtin.body(args, contextOver(graph, log))) return false;
  const outputs = builtin.outputs?.(args.length) ?? [];
  return outputs.length === 0 || outputs.map((position) => show(args[position])).join(' ');
}

/** Runs a call as in a head, and gives what it asked of the engine. */
export function act(text, { graph = new MemoryGraph() } = {}) {
  const { builtin, args } = read(text, standardBuiltins);
  const log = [];
  builtin.head(args, contextOver(graph, log));
  return log;
}
