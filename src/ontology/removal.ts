import type { Quad, Term } from '@rdfjs/types';
import { RDF } from '../model/vocabulary.js';
import { triple } from '../terms/term.js';
import type { OntModel } from './ont-model.js';
import type { Construct } from './profile.js';

/** An anonymous class means nothing without the object of one of these. */
const ESSENTIAL: readonly Construct[] = [
  'onProperty',
  'allValuesFrom',
  'someValuesFrom',
  'hasValue',
  'onClass',
  'onDataRange',
  'complementOf',
];

/** See `OntResource.remove`. */
export function removeResource(model: OntModel, resource: Term): void {
  const { language, listVocabulary } = model;
  const base = model.baseModel.graph;
  const essential = language.termsFor(...ESSENTIAL);
  const isBlank = (term: Term): boolean => term.termType === 'BlankNode';
  const isExpression = (term: Term): boolean =>
    base.contains(term, listVocabulary.rest) ||
    language.termsFor('Class', 'Restriction', 'DataRange').some((type) => base.contains(term, RDF.type, type));

  const unlinkCell = (cell: Term): void => {
    const [rest] = base.find(cell, listVocabulary.rest);
    const inbound: Quad[] = [...base.find(null, null, cell)];
    base.deleteAll([...inbound, ...base.find(cell)]);
    base.addAll(
      inbound.map(({ subject, predicate }) => triple(subject, predicate, rest?.object ?? listVocabulary.nil)),
    );
  };

  model.transaction(() => {
    const doomed = [resource];
    for (const term of doomed) {
      for (const { subject: cell } of [...base.find(null, listVocabulary.first, term)]) unlinkCell(cell);
      const [outbound, inbound] = [[...base.find(term)], [...base.find(null, null, term)]];
      base.deleteAll([...outbound, ...inbound, ...base.find(null, term)]);
      for (const { subject, predicate } of inbound) {
        if (isBlank(subject) && essential.some((part) => part.equals(predicate))) doomed.push(subject);
      }
      for (const { object } of outbound) {
        if (isBlank(object) && isExpression(object) && !base.contains(null, null, object)) doomed.push(object);
      }
    }
  });
}
