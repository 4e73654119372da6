import type * as RDF from '@rdfjs/types';
import { withDefaultPrefixes } from '../rules/prefixes.js';
import { functorValue } from '../terms/format.js';
import { RB_NS } from '../terms/namespaces.js';
import { BlankNode, FunctorValue, NamedNode, Triple } from '../terms/term.js';
import type { InfGraph } from './inf-graph.js';
import { ignoredConstructs } from './validation-constructs.js';
import { byText, isHidden, Names } from './validation-names.js';
import { type Finding, problemsAmong } from './validation-problems.js';
import { type Report, ValidityReport } from './validation-report.js';

export { type IgnoredConstruct, type Report, ValidityReport, type ValidityReportJson } from './validation-report.js';

const VIOLATION = new NamedNode(`${RB_NS}violation`);

/** The triple that switches validation rules on. A report's `violation` holds while it is posited. */
export const VALIDATION_ON: RDF.Quad = new Triple(
  new BlankNode('validation'),
  new NamedNode(`${RB_NS}validation`),
  functorValue('on', []),
);

/** Switches the validation rules on, and reads their `(culprit rb:violation error(kind, description, nodes...))`. */
export function validateGraph(graph: InfGraph): ValidityReport {
  const prefixes = withDefaultPrefixes([...graph.reasoner.rules.prefixes, ...graph.prefixes]);
  const reports = graph.withPosits([VALIDATION_ON], () => {
    const names = new Names(graph, prefixes);
    const findings = Array.from(graph.findHidden(null, VIOLATION, null), toFinding);
    return problemsAmong(findings, names).map((finding) => toReport(finding, names));
  });
  reports.sort(
    (a, b) =>
      byText(a.severity, b.severity) ||
      byText(a.kind, b.kind) ||
      byText(a.culprit.value, b.culprit.value) ||
      byText(a.description, b.description),
  );
  return new ValidityReport(reports, ignoredConstructs(graph), prefixes);
}

/** Any functor but `error` is a warning, and a value that is no functor is an error. */
function toFinding(violation: RDF.Quad): Finding {
  const { subject, object } = violation;
  if (!(object instanceof FunctorValue)) {
    return { severity: 'error', kind: 'violation', template: object.value, nodes: [subject], violation };
  }
  const [kind, template, ...others] = object.args;
  return {
    severity: object.name.toLowerCase() === 'error' ? 'error' : 'warning',
    kind: kind?.value ?? object.name,
    template: (template ?? kind)?.value ?? object.name,
    nodes: [subject, ...others],
    violation,
  };
}

function toReport({ severity, kind, template, nodes, violation }: Finding, names: Names): Report {
  const [culprit, ...others] = nodes;
  const description = template.replace(/\{(\d+)\}/g, (text, index: string) =>
    nodes[Number(index)] ? names.describe(nodes[Number(index)]) : text,
  );
  // What is wrong with an individual may have been said under another of its names.
  const aliases = kind === 'conflict' || !template.includes('{0}') ? [] : names.aliases(culprit).slice(1);
  const implicated = [...others.flatMap(valuesIn), ...aliases].filter((node) => !isHidden(node));
  return { severity, kind, description, culprit: names.visible(culprit) ?? culprit, implicated, violation };
}

function valuesIn(term: RDF.Term): readonly RDF.Term[] {
  return term instanceof FunctorValue && term.name === 'values' ? term.args : [term];
}
