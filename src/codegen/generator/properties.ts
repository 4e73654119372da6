import type { Term } from '@rdfjs/types';
import { OWL, RDFS } from '../../model/vocabulary.js';
import { distinct, isNamed, OBJECT_PROPERTY_TYPES } from '../../ontology/language.js';
import { namedNode } from '../../terms/term.js';
import { ANY_LITERAL, isDatatypeName } from '../datatypes.js';
import { type PropertyDefinition, type Range, ROOT } from '../definition.js';
import { schemaOrg, type SchemaTerms, sortedSet, unionOf } from './terms.js';

export function readProperties(terms: SchemaTerms): Map<string, PropertyDefinition> {
  return new Map(Array.from(terms.properties, ([iri, name]) => [name, readProperty(terms, namedNode(iri))]));
}

/** A symmetric property is its own inverse. */
export function inversesOf(terms: SchemaTerms, property: Term): Term[] {
  const stated = [OWL.inverseOf, ...schemaOrg('inverseOf')].flatMap((predicate) => [
    ...terms.objects(property, predicate),
    ...Array.from(terms.graph.find(null, predicate, property), ({ subject }) => subject),
  ]);
  const own = terms.language.hasType(property, 'SymmetricProperty') ? [property] : [];
  return distinct([...stated, ...own]).filter(isNamed);
}

function readProperty(terms: SchemaTerms, property: Term): PropertyDefinition {
  const { language, propertyTaxonomy: taxonomy } = terms;
  const forward = taxonomy.from([property]);
  const backward = taxonomy.from(forward.flatMap((each) => inversesOf(terms, each)));
  const stated = (properties: readonly Term[], ...predicates: Term[]): Range[] =>
    properties.flatMap((each) => terms.objects(each, ...predicates)).map((term) => terms.rangeOf(term));
  /** The property's own hints or, if it has none, those that it inherits. */
  const hints = (name: string): Range => {
    const own = stated([property], ...schemaOrg(name));
    return unionOf(own.length > 0 ? own : stated(forward, ...schemaOrg(name)));
  };

  // Several domains put the property on each class. Inherited ones count only if it has none of its own.
  const ownDomains = stated([property], RDFS.domain);
  const domains =
    ownDomains.length > 0 ? ownDomains : [...stated(forward, RDFS.domain), ...stated(backward, RDFS.range)];
  const strictDomain = classesIn(ownDomains.length > 0 ? domains.flat() : terms.simplified(domains.flat()));
  const hintedDomain = classesIn(hints('domainIncludes'));

  const kinds: Range = [
    ...(backward.length > 0 || forward.some((each) => language.hasType(each, ...OBJECT_PROPERTY_TYPES))
      ? [[ROOT]]
      : []),
    ...(forward.some((each) => language.hasType(each, 'DatatypeProperty')) ? [[ANY_LITERAL]] : []),
  ];
  const inverseDomains = backward.map((each) => unionOf(stated([each], RDFS.domain)));
  const strictRange = [...stated(forward, RDFS.range), ...inverseDomains].flat();
  const hintedRange = strictRange.length === 0 ? hints('rangeIncludes') : [];

  const either = (ours: 'FunctionalProperty' | 'InverseFunctionalProperty', theirs: typeof ours): boolean =>
    forward.some((each) => language.hasType(each, ours)) || backward.some((each) => language.hasType(each, theirs));
  return {
    iri: property.value,
    domain: strictDomain.length > 0 ? strictDomain : hintedDomain,
    range:
      hintedRange.length > 0 ? hintedRange : terms.simplified(strictRange.length > 0 ? strictRange : kinds.slice(0, 1)),
    looseDomain: strictDomain.length === 0 && hintedDomain.length > 0,
    looseRange: hintedRange.length > 0,
    functional: either('FunctionalProperty', 'InverseFunctionalProperty'),
    inverseFunctional: either('InverseFunctionalProperty', 'FunctionalProperty'),
  };
}

/** The classes that a range mentions, but for lists that let in any resource. */
function classesIn(range: Range): string[] {
  return sortedSet(range.filter((list) => !list.includes(ROOT)).flat()).filter((name) => !isDatatypeName(name));
}
