import type { Term } from '@rdfjs/types';
import { RDF } from '../../model/vocabulary.js';
import { isBuiltIn } from '../../ontology/language.js';
import { diagnose, failure } from '../../rules/diagnostics.js';
import { type BodyClause, type BuiltinCall, type Rule, type RuleNode, ruleLabel } from '../../rules/rule.js';
import type { Signatures } from '../../rules/signature.js';
import type { Diagnostic } from '../../terms/errors.js';
import { formatTerm } from '../../terms/format.js';
import { datatypeName } from '../datatypes.js';
import { type PropertyDefinition, type Range, ROOT } from '../definition.js';
import { parameterName } from './names.js';
import { type SchemaTerms, unionOf } from './terms.js';

/** A function that the heads of rules call and the application must supply. */
export interface Action {
  readonly parameters: readonly string[];
  readonly types: readonly Range[];
  readonly callers: readonly string[];
}

/** What the standard builtins bind their last argument to. */
const RESULTS: ReadonlyArray<[names: RegExp, type: string]> = [
  [/^(sum|addOne|difference|min|max|product|quotient|countLiteralValues|listLength)$/, 'xsd:decimal'],
  [/^strConcat$/, 'xsd:string'],
  [/^now$/, 'xsd:dateTime'],
  [/^(uriConcat|makeTemp)$/, ROOT],
];

/** The builtins, with any other name taken for an action, so that rules can be read before their actions exist. */
export function withAnyAction(builtins: Signatures): Signatures {
  return {
    get: (name) => builtins.get(name) ?? { name, arity: [0, Infinity], head: true },
    names: () => builtins.names(),
  };
}

/** Each rule, nested ones too, with the clauses that hold when its head is reached. */
function* scopes(rules: Iterable<Rule>, outer: readonly BodyClause[] = []): Generator<[Rule, BodyClause[]]> {
  for (const rule of rules) {
    const body = [...outer, ...rule.body];
    yield [rule, body];
    yield* scopes(
      rule.head.filter((clause) => clause.kind === 'rule'),
      body,
    );
  }
}

/** The calls in heads that no builtin answers, with their arguments typed by what the bodies say of them. */
export function readActions(
  rules: Iterable<Rule>,
  builtins: Signatures,
  terms: SchemaTerms,
  properties: ReadonlyMap<string, PropertyDefinition>,
): Map<string, Action> {
  const actions = new Map<string, Action>();
  for (const [rule, body] of scopes(rules)) {
    for (const call of rule.head) {
      if (call.kind !== 'call' || builtins.get(call.name)) continue;
      const types = call.args.map((arg) => terms.simplified(typeOf(arg, body, terms, properties)));
      const earlier = actions.get(call.name);
      if (earlier && earlier.types.length !== types.length) {
        const message = `${call.name} is called with ${types.length} arguments here, and ${earlier.types.length} elsewhere`;
        throw failure([diagnose('error', call.span, { code: 'wrong-argument-count', message })]);
      }
      const widened = (type: Range, at: number): Range =>
        !earlier || JSON.stringify(type) === JSON.stringify(earlier.types[at])
          ? type
          : unionOf([type, earlier.types[at]]);
      actions.set(call.name, {
        parameters: earlier?.parameters ?? parametersOf(call, body, terms),
        types: types.map(widened),
        callers: [...(earlier?.callers ?? []), ...(rule.name ? [rule.name] : [])],
      });
    }
  }
  return actions;
}

/** The variables' names. One that the RuleML reader made up is named after the property that binds it. */
function parametersOf({ args }: BuiltinCall, body: readonly BodyClause[], terms: SchemaTerms): string[] {
  const names: string[] = [];
  for (const arg of args) {
    let name = 'value';
    if (arg.termType === 'Variable') {
      const binding = body.find((clause) => clause.kind === 'pattern' && arg.equals(clause.object as Term));
      const property = binding?.kind === 'pattern' ? terms.propertyName(binding.predicate as Term) : undefined;
      name = parameterName(arg.value.includes('~') ? (property ?? name) : arg.value);
    }
    while (names.includes(name)) name += names.length + 1;
    names.push(name);
  }
  return names;
}

function typeOf(
  arg: RuleNode,
  body: readonly BodyClause[],
  terms: SchemaTerms,
  properties: ReadonlyMap<string, PropertyDefinition>,
): Range {
  if (arg.termType === 'Literal') return [[arg.language ? 'xsd:string' : datatypeName(arg.datatype.value)]];
  if (arg.termType !== 'Variable') return arg.termType === 'NamedNode' ? [[ROOT]] : [];
  const is = (node: RuleNode | undefined): boolean => node?.termType === 'Variable' && node.value === arg.value;
  return body.flatMap((clause): Range => {
    if (clause.kind === 'call') {
      const result = is(clause.args.at(-1)) && RESULTS.find(([names]) => names.test(clause.name));
      return result ? [[result[1]]] : [];
    }
    const predicate = clause.predicate as Term;
    const property = properties.get(terms.propertyName(predicate) ?? '');
    const ofObject = is(clause.object) ? (property?.range ?? []) : [];
    if (!is(clause.subject)) return ofObject;
    const type = RDF.type.equals(predicate) ? terms.className(clause.object as Term) : undefined;
    return [...ofObject, type ? [type] : property?.domain?.length ? property.domain : [ROOT]];
  });
}

/** Warns of classes and properties that bodies match, and that neither the schema nor any head has. */
export function strayTerms(rules: Iterable<Rule>, terms: SchemaTerms): Diagnostic[] {
  const all = Array.from(scopes(rules), ([rule]) => rule).filter((rule) => rule.ruleSet === undefined);
  const relationOf = (clause: Rule['head'][number]): Term | undefined => {
    if (clause.kind !== 'pattern') return undefined;
    const term = (RDF.type.equals(clause.predicate as Term) ? clause.object : clause.predicate) as Term;
    return term.termType === 'NamedNode' && !isBuiltIn(term) && !term.value.startsWith('urn:x-hp-') ? term : undefined;
  };
  const known = new Set(all.flatMap(({ head }) => head.flatMap((clause) => relationOf(clause)?.value ?? [])));
  return all.flatMap((rule) =>
    rule.body.flatMap((clause) => {
      const term = relationOf(clause);
      if (!term || terms.className(term) || terms.propertyName(term) || known.has(term.value)) return [];
      known.add(term.value);
      const message = `${ruleLabel(rule)} matches ${formatTerm(term, terms.graph.prefixes)}, which is not in the schema`;
      const hint = 'no generated class or property can make it true; check its namespace and spelling';
      return [diagnose('warning', clause.span ?? rule.span, { code: 'not-in-schema', message, hint })];
    }),
  );
}
