/**
 * From violations to problems. One mistake makes the built-in checks fire many times: for each name of an individual,
 * each order of a pair, each superproperty and each subclass. This keeps the one that says it best.
 */
import type * as RDF from '@rdfjs/types';
import { groupBy } from '../graph/grouping.js';
import { termKey } from '../terms/format.js';
import { RDFS_NS } from '../terms/namespaces.js';
import { NamedNode } from '../terms/term.js';
import { isKnownDatatype } from '../terms/values.js';
import { byText, findStated, isHidden, isNamed, type Names, owl, RDF_FIRST, scratch } from './validation-names.js';
import type { Report } from './validation-report.js';

/** A violation, taken apart. */
export interface Finding extends Pick<Report, 'severity' | 'kind' | 'violation'> {
  /** The description, in which `{0}` stands for `nodes[0]`. */
  readonly template: string;
  /** The culprit, then the other arguments. */
  readonly nodes: readonly RDF.Term[];
}

const SUBCLASS = new NamedNode(`${RDFS_NS}subClassOf`);
const SUBPROPERTY = new NamedNode(`${RDFS_NS}subPropertyOf`);

const UNSATISFIABLE = 'unsatisfiable class';
/** Kinds in which either of two nodes can be the culprit. */
const MUTUAL_KINDS = ['conflict', 'asymmetric property'];
/** Kinds that fire again for broader properties and classes. */
const INHERITED_KINDS = [
  'dtRange',
  'ill-formed literal',
  'literal for object property',
  'disjoint classes',
  'disjoint properties',
  'forbidden value',
  'too many values',
  'cardinality conflict',
  UNSATISFIABLE,
];

/** The rules' own words are left alone, unless they ask for nodes to be filled in. */
const isTemplate = ({ template }: Finding): boolean => template.includes('{0}');
const keyOf = (nodes: readonly RDF.Term[]): string => nodes.map(termKey).join(' ');
const anonymity = ({ nodes }: Finding): number => nodes.filter((node) => node.termType === 'BlankNode').length;

export function problemsAmong(findings: readonly Finding[], names: Names): Finding[] {
  const renamed = findings.map((finding) => ({
    ...finding,
    nodes: finding.nodes.map((node) => names.aliases(node)[0]),
  }));
  const problems = distinct(distinct(renamed).flatMap((finding) => withStatedNames(finding, names)));
  return rootCauses(mostSpecific(withoutNeedlessWitnesses(problems, names), names), names);
}

/** The order of preference among findings that say the same, which does not depend on the order of the data. */
function byPreference(a: Finding, b: Finding): number {
  const text = ({ nodes }: Finding): string => nodes.map(({ value }) => value).join(' ');
  return anonymity(a) - anonymity(b) || byText(b.template, a.template) || byText(text(a), text(b));
}

/** A witness that is not shown stands beside a value in the data, and only repeats what is wrong with that. */
function withoutNeedlessWitnesses(findings: readonly Finding[], names: Names): readonly Finding[] {
  const needless = (node: RDF.Term): boolean => isHidden(node) && !holds(names, node, scratch('shownAs'), null);
  const kept = findings.filter(({ nodes }) => !nodes.some(needless));
  const isError = ({ severity }: Finding): boolean => severity === 'error';
  return kept.some(isError) || !findings.some(isError) ? kept : findings;
}

function distinct(findings: readonly Finding[]): Finding[] {
  return groupBy([...findings].sort(byPreference), (finding) => {
    const { severity, kind, template, nodes } = finding;
    const mutual = isTemplate(finding) && MUTUAL_KINDS.includes(kind);
    return JSON.stringify([severity, kind, ...(mutual ? nodes.map(termKey).sort() : [template, keyOf(nodes)])]);
  }).map(([first]) => first);
}

/** Rules see one name for equal individuals, so the two that were said to differ are looked up in the input. */
function withStatedNames(finding: Finding, names: Names): Finding[] {
  const [culprit, other] = finding.nodes;
  if (finding.kind !== 'conflict' || !isTemplate(finding) || !culprit.equals(other)) return [finding];
  const aliases = names.aliases(culprit);
  const pairs = finding.template.includes('listed')
    ? listedTogether(aliases, names)
    : declaredDifferent(aliases, names);
  return (pairs.length > 0 ? pairs : [[culprit, aliases[1] ?? other]]).map((nodes) => ({ ...finding, nodes }));
}

function declaredDifferent(aliases: readonly RDF.Term[], { graph }: Names): RDF.Term[][] {
  const keys = new Set(aliases.map(termKey));
  return aliases
    .flatMap((alias) => [...findStated(graph, alias, owl('differentFrom'), null)])
    .filter(({ object }) => keys.has(termKey(object)))
    .map(({ subject, object }) => [object, subject]);
}

function listedTogether(aliases: readonly RDF.Term[], { graph }: Names): RDF.Term[][] {
  const places = aliases.flatMap((alias) =>
    [...findStated(graph, null, RDF_FIRST, alias)].flatMap(({ subject: cell }) =>
      Array.from(graph.findHidden(cell, scratch('distinctIn'), null), ({ object: list }) => ({ alias, list })),
    ),
  );
  return groupBy(places, ({ list }) => termKey(list))
    .filter((entries) => entries.length > 1)
    .map((entries) => entries.map(({ alias }) => alias));
}

function holds({ graph }: Names, subject: RDF.Term, predicate: RDF.Term, object: RDF.Term | null): boolean {
  const [found] = graph.findHidden(subject, predicate, object);
  return found !== undefined;
}

/** Drops a finding if another about the same culprit and values names narrower properties and classes. */
function mostSpecific(findings: readonly Finding[], names: Names): Finding[] {
  const known = new Map<string, boolean>();
  const within = (a: RDF.Term, b: RDF.Term | null): boolean => {
    if (a.equals(b) || a.termType === 'Literal') return a.equals(b);
    const key = keyOf(b ? [a, b] : [a]);
    if (!known.has(key)) known.set(key, holds(names, a, SUBCLASS, b) || holds(names, a, SUBPROPERTY, b));
    return known.get(key)!;
  };
  const isValue = (node: RDF.Term): boolean =>
    node.termType === 'Literal' || !(isKnownDatatype(node.value) || within(node, null));
  const covers = (a: Finding, b: Finding): boolean =>
    b.nodes.slice(1).every((broad) => a.nodes.slice(1).some((narrow) => within(narrow, broad)));

  const inherited = (finding: Finding): boolean => isTemplate(finding) && INHERITED_KINDS.includes(finding.kind);
  const groups = groupBy(findings.filter(inherited), ({ kind, nodes: [culprit, ...others] }) =>
    JSON.stringify([kind, termKey(culprit), others.filter(isValue).map(termKey).sort()]),
  );
  const kept = groups.flatMap((group) =>
    group.filter((b, j) => !group.some((a, i) => i !== j && covers(a, b) && (i < j || !covers(b, a)))),
  );
  return [...findings.filter((finding) => !inherited(finding)), ...kept];
}

/** Drops findings that only follow from others, such as the subclasses of a class that can have no members. */
function rootCauses(findings: readonly Finding[], names: Names): Finding[] {
  const culpritsOf = (...kinds: string[]): Map<string, Finding> =>
    new Map(
      findings
        .filter((finding) => isTemplate(finding) && kinds.includes(finding.kind))
        .map((finding) => [termKey(finding.nodes[0]), finding] as const)
        .reverse(),
    );
  const unsatisfiable = culpritsOf(UNSATISFIABLE);
  const overfull = culpritsOf('forbidden value', 'too many values');
  const outOfRange = new Set(
    findings.filter(({ kind }) => kind === 'dtRange').map(({ nodes }) => keyOf([nodes[0], ...nodes.slice(2, 3)])),
  );
  const reported = (nodes: RDF.Term[]): RDF.Term[] => nodes.filter((node) => unsatisfiable.has(termKey(node)));

  function isRootClass(node: RDF.Term): boolean {
    const above = reported(Array.from(names.graph.findHidden(node, SUBCLASS, null), ({ object }) => object));
    const outranks = (other: RDF.Term): boolean =>
      isNamed(other) === isNamed(node)
        ? !holds(names, other, SUBCLASS, node) || termKey(other) < termKey(node)
        : isNamed(other);
    if (above.some((other) => !other.equals(node) && outranks(other))) return false;
    return (
      isNamed(node) ||
      !reported(Array.from(names.graph.findHidden(null, SUBCLASS, node), ({ subject }) => subject)).some(isNamed)
    );
  }

  return findings.filter((finding) => {
    const [culprit, , value] = finding.nodes;
    if (!isTemplate(finding)) return true;
    if (finding.kind === 'cardinality conflict') return !overfull.has(termKey(culprit));
    if (finding.kind === 'ill-formed literal') return !value || !outOfRange.has(keyOf([culprit, value]));
    return finding.kind !== UNSATISFIABLE || (unsatisfiable.get(termKey(culprit)) === finding && isRootClass(culprit));
  });
}
