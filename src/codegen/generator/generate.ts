import type * as RDF from '@rdfjs/types';
import { standardBuiltins } from '../../builtins/standard.js';
import { Graph } from '../../graph/graph.js';
import { MemoryGraph } from '../../graph/memory-graph.js';
import { OWL, RDF as RDF_TERMS, RDFS } from '../../model/vocabulary.js';
import { parseRules } from '../../reasoner/parse-rules.js';
import { warnOnConsole } from '../../rules/diagnostics.js';
import { printRules } from '../../rules/print.js';
import { RuleSet } from '../../rules/rule-set.js';
import { obstaclesTo } from '../../rules/runnable.js';
import type { Signatures } from '../../rules/signature.js';
import { type Diagnostic, PonensError } from '../../terms/errors.js';
import { namedNode } from '../../terms/term.js';
import { type Action, readActions, strayTerms, withAnyAction } from './actions.js';
import { axiomsOf } from './axioms.js';
import { readClasses } from './classes.js';
import { type Documentation, emitModule } from './emit.js';
import { readProperties } from './properties.js';
import { withSchemaNames } from './ruleml-names.js';
import { schemaOrg, SchemaTerms, sortedSet } from './terms.js';

export interface GenerateOptions {
  /** Rules to build in. As text, they know the schema's prefixes. A call in a head that is no builtin is an action. */
  readonly rules?: RuleSet | string;
  /** The builtins that the database will be given. */
  readonly builtins?: Signatures;
  /** Names for classes and properties, by IRI, in place of those that would be derived. */
  readonly names?: Readonly<Record<string, string>>;
  /** The preferred language of doc comments. By default `en`. */
  readonly language?: string;
  /** By default `console.warn`. */
  readonly onWarning?: (diagnostic: Diagnostic) => void;
}

const DEFINITION = namedNode('http://www.w3.org/2004/02/skos/core#definition');

/** The source of a TypeScript module with a class for each class of an RDFS or OWL schema, and `createDatabase`. */
export function generateClasses(schema: Iterable<RDF.Quad>, options: GenerateOptions = {}): string {
  const { builtins = standardBuiltins, language = 'en', onWarning = warnOnConsole } = options;
  const graph = schema instanceof Graph ? schema : new MemoryGraph(schema);
  const terms = new SchemaTerms(graph, options.names ?? {});
  const iris = [...terms.classes.keys(), ...terms.properties.keys()];
  if (iris.length === 0) throw new PonensError('empty-schema', 'the schema has no class and no property');
  const prefixes = Object.fromEntries(
    sortedSet(graph.prefixes.keys())
      .map((name) => [name, graph.prefixes.get(name)!])
      .filter(([, namespace]) => iris.some((iri) => iri.startsWith(namespace))),
  );
  const rules =
    typeof options.rules === 'string'
      ? parseRules(options.rules, { prefixes: graph.prefixes, builtins: withAnyAction(builtins) })
      : withSchemaNames(options.rules ?? new RuleSet(), terms);
  const properties = readProperties(terms);
  const actions = readActions(rules, builtins, terms, properties);
  [...warningsAbout(rules, builtins, actions), ...strayTerms(rules, terms)].forEach((warning) => onWarning(warning));
  return emitModule({
    prefixes,
    classes: readClasses(terms),
    properties,
    actions,
    axioms: axiomsOf(terms, prefixes),
    rules: linesOf(rules, prefixes),
    documentationOf: (iri, name) => documentationOf(terms, namedNode(iri), name, language),
  });
}

/** The rules were read as if every unknown name were an action, so one in a body has to be reported afresh. */
function warningsAbout(rules: RuleSet, builtins: Signatures, actions: ReadonlyMap<string, Action>): Diagnostic[] {
  const open = withAnyAction(builtins);
  const actual = { ...open, get: (name: string) => (actions.has(name) ? open : builtins).get(name) };
  const isAboutName = ({ code }: Diagnostic): boolean => code === 'misplaced-builtin' || code === 'unknown-builtin';
  return [
    ...rules.warnings.filter((warning) => !isAboutName(warning)),
    ...[...rules].flatMap((rule) => obstaclesTo(rule, actual, 'materialize')).filter(isAboutName),
  ];
}

/** A built-in rule set stays an include, so that it is the one of the release that runs the code. */
function linesOf(rules: RuleSet, prefixes: Readonly<Record<string, string>>): string[] {
  const includes = new Set([...rules].flatMap(({ ruleSet }) => (ruleSet ? [`@include <${ruleSet}.rules>.`] : [])));
  const own = [...rules].filter(({ ruleSet }) => ruleSet === undefined);
  const text = own.length > 0 ? printRules(new RuleSet(own, [...Object.entries(prefixes), ...rules.prefixes])) : '';
  return [...includes, ...text.split('\n').filter(Boolean)];
}

function documentationOf(terms: SchemaTerms, term: RDF.Term, name: string, language: string): Documentation {
  const best = (...predicates: RDF.Term[]): string[] => {
    const literals = terms.objects(term, ...predicates).filter((value) => value.termType === 'Literal');
    const inLanguage = (tag: string): RDF.Literal[] =>
      literals.filter((text) => `${text.language.toLowerCase()}-`.startsWith(`${tag.toLowerCase()}-`));
    const tags = [language, '', 'en', ...sortedSet(literals.map((text) => text.language))];
    return sortedSet((tags.map(inLanguage).find(({ length }) => length > 0) ?? []).map(({ value }) => value));
  };
  const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const labels = best(RDFS.label).filter((label) => letters(label) !== letters(name));
  const isDeprecated =
    terms.objects(term, OWL.deprecated).some(({ value }) => value === 'true' || value === '1') ||
    terms.objects(term, ...schemaOrg('supersededBy')).length > 0 ||
    [OWL.DeprecatedClass, OWL.DeprecatedProperty].some((type) => terms.graph.contains(term, RDF_TERMS.type, type));
  return { texts: [...labels, ...best(RDFS.comment, DEFINITION)], isDeprecated };
}
