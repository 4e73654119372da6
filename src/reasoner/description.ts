import type * as RDF from '@rdfjs/types';
import { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import type { RuleLoader } from '../rules/includes.js';
import { PonensError } from '../terms/errors.js';
import { formatTerm, termKey } from '../terms/format.js';
import { RDF_NS } from '../terms/namespaces.js';
import { namedNode } from '../terms/term.js';
import { PARAMETER_NS, REASONER_NS } from './configuration.js';
import type { ReasonerOptions } from './options.js';
import { parseRules } from './parse-rules.js';
import { type ReasonerRegistry, standardReasoners } from './registry.js';
import type { GenericRuleReasoner } from './rule-reasoner.js';

export interface DescriptionOptions extends ReasonerOptions {
  /** The resource to read, if the graph describes several reasoners. */
  readonly node?: RDF.Term;
  /** The kind of reasoner, if the description does not give it as the resource's type. */
  readonly reasoner?: string | RDF.NamedNode;
  readonly registry?: ReasonerRegistry;
  /** Reads the rule files that the description names. */
  readonly loader?: RuleLoader;
}

const TYPE = namedNode(`${RDF_NS}type`);
const RULE_FILE = `${PARAMETER_NS}ruleSet`;
const RDFS_LEVEL = namedNode(`${PARAMETER_NS}setRDFSLevel`);
/** Leads to a node with `ruleSetURL`s and `hasRule`s. */
const RULE_GROUP = `${REASONER_NS}ruleSet`;
const SCHEMA = `${REASONER_NS}schemaURL`;

/**
 * The reasoner that an RDF description in Jena's vocabulary asks for. What the description says overrides `options`.
 *
 * @example [] rr:ruleMode "hybrid" ; rr:ruleSet "family.rules" .
 */
export function reasonerFromDescription(
  description: Graph | Iterable<RDF.Quad>,
  { node, reasoner, registry = standardReasoners, loader, ...options }: DescriptionOptions = {},
): GenericRuleReasoner {
  const graph = description instanceof Graph ? description : new MemoryGraph(description);
  const namesKind = ({ predicate, object }: RDF.Quad): boolean =>
    TYPE.equals(predicate) && object.termType === 'NamedNode' && registry.get(object) !== undefined;
  const relevant = [...graph.find(node)].filter((quad) => isSetting(quad) || namesKind(quad));
  const subjects = new Map(relevant.map(({ subject }) => [termKey(subject), subject]));
  if (subjects.size > 1) {
    const all = Array.from(subjects.values(), (subject) => formatTerm(subject, graph.prefixes)).join(', ');
    throw badDescription(`the graph describes several reasoners: ${all}`, 'choose one with the option "node"');
  }
  if (subjects.size === 0 && reasoner === undefined) {
    const subject = node
      ? `the graph does not describe ${formatTerm(node, graph.prefixes)} as a reasoner`
      : 'the graph describes no reasoner';
    throw badDescription(subject, `parameters are properties in <${PARAMETER_NS}>`);
  }
  checkSingleValues(relevant);

  const hasLevel = relevant.some(({ predicate }) => RDFS_LEVEL.equals(predicate));
  const kind = reasoner ?? relevant.find(namesKind)?.object.value ?? (hasLevel ? 'rdfs' : 'generic');
  const result = registry.create(kind, options).with({});
  for (const { predicate, object } of inOrder(relevant.filter(isSetting))) {
    if (predicate.value === SCHEMA) {
      throw badDescription('a description cannot load a schema', `read ${formatTerm(object)} and call bindSchema`);
    }
    if (predicate.value === RULE_GROUP) addRuleGroup(result, graph, object, loader);
    else result.setParameter(predicate.value, object, loader);
  }
  return result;
}

function isSetting({ predicate: { value } }: RDF.Quad): boolean {
  return value.startsWith(PARAMETER_NS) || value === RULE_GROUP || value === SCHEMA;
}

/** Triples have no order and rules do, so the result is made to depend on neither the file nor the store. */
function inOrder(triples: Iterable<RDF.Quad>): RDF.Quad[] {
  const key = ({ predicate, object }: RDF.Quad): string => `${predicate.value} ${object.value}`;
  return [...triples].sort((a, b) => (key(a) < key(b) ? -1 : 1));
}

function checkSingleValues(triples: readonly RDF.Quad[]): void {
  const values = new Map<string, string>();
  for (const { predicate, object } of triples) {
    if (predicate.value === RULE_FILE || predicate.value === RULE_GROUP) continue;
    const earlier = values.get(predicate.value) ?? object.value;
    if (earlier !== object.value) {
      throw badDescription(`${formatTerm(predicate)} has two values, "${earlier}" and "${object.value}"`);
    }
    values.set(predicate.value, object.value);
  }
}

function addRuleGroup(reasoner: GenericRuleReasoner, graph: Graph, group: RDF.Term, loader?: RuleLoader): void {
  const files = inOrder(graph.find(group, namedNode(`${REASONER_NS}ruleSetURL`)));
  const texts = inOrder(graph.find(group, namedNode(`${REASONER_NS}hasRule`)));
  if (files.length + texts.length === 0) {
    throw badDescription(
      `the rule set ${formatTerm(group)} has no ruleSetURL and no hasRule`,
      `name a file with <${RULE_FILE}>`,
    );
  }
  for (const { object } of files) reasoner.setParameter(RULE_FILE, object, loader);
  const reading = { builtins: reasoner.options.builtins, prefixes: graph.prefixes, loader };
  for (const { object } of texts) reasoner.setParameter(RULE_FILE, parseRules(object.value, reading));
}

function badDescription(message: string, hint?: string): PonensError {
  return new PonensError('bad-description', message, { hint });
}
