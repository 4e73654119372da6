import { type Arc, type Document, isBlank, named, type Node } from './document.js';
import {
  ALL_PROPERTIES,
  DATA_RANGES,
  DECLARATIONS,
  DESCRIPTIONS,
  EXTRA_TYPES,
  INDIVIDUALS,
  INTEGER_TYPES,
  isReserved,
  type Kind,
  PROPERTIES,
  standardName,
} from './vocabulary.js';

const ANNOTATED: readonly Kind[] = ['class', 'datatype', 'ontology', ...INDIVIDUALS, ...ALL_PROPERTIES];

/** Checks that the subject and object are of the kinds that the predicate joins. */
export function checkTriple(document: Document, arc: Arc): void {
  const { subject, predicate, object } = arc;
  const expect = (node: Node, ...kinds: Kind[]): boolean => document.expect(node, kinds, arc);
  switch (predicate.name) {
    case 'rdf:type':
      return checkType(document, arc);
    case 'rdfs:subClassOf':
    case 'owl:equivalentClass':
      if (expect(subject, ...DESCRIPTIONS) && isBlank(subject)) {
        document.needs('DL', `in OWL Lite the subject of ${predicate.name} must be a named class`, arc);
      }
      return void expect(object, ...DESCRIPTIONS);
    case 'owl:disjointWith':
      beyondLite(document, arc);
      expect(subject, ...DESCRIPTIONS);
      return void expect(object, ...DESCRIPTIONS);
    case 'owl:complementOf':
      beyondLite(document, arc);
      expect(subject, 'class', 'class expression');
      return void expect(object, ...DESCRIPTIONS);
    case 'owl:unionOf':
    case 'owl:intersectionOf':
      if (predicate.name === 'owl:unionOf') beyondLite(document, arc);
      else if (isBlank(subject)) document.needs('DL', 'in OWL Lite an intersection must have a name', arc);
      expect(subject, 'class', 'class expression');
      return itemsOf(document, arc).forEach((item) => expect(item, ...DESCRIPTIONS));
    case 'owl:oneOf':
      beyondLite(document, arc);
      expect(subject, 'class', 'class expression', 'data range');
      return itemsOf(document, arc).forEach((item) =>
        subject.kind === 'data range' ? expectLiteral(document, item, arc) : expect(item, 'individual'),
      );
    case 'owl:distinctMembers':
      expect(subject, 'AllDifferent node');
      return itemsOf(document, arc).forEach((item) => expect(item, 'individual'));
    case 'owl:sameAs':
    case 'owl:differentFrom':
      expect(subject, 'individual');
      return void expect(object, 'individual');
    case 'rdfs:subPropertyOf':
    case 'owl:equivalentProperty':
      return void (expect(subject, ...PROPERTIES) && expect(object, subject.kind!));
    case 'owl:inverseOf':
      expect(subject, 'object property');
      return void expect(object, 'object property');
    case 'rdfs:domain':
      expect(subject, ...PROPERTIES);
      return expectNamedInLite(document, DESCRIPTIONS, arc);
    case 'rdfs:range':
      return expect(subject, ...PROPERTIES) ? expectNamedInLite(document, rangesOf(subject), arc) : undefined;
    case 'owl:onProperty':
      expect(subject, 'restriction');
      return void expect(object, ...PROPERTIES);
    case 'owl:allValuesFrom':
    case 'owl:someValuesFrom':
    case 'owl:hasValue':
      return expect(subject, 'restriction') ? checkValueConstraint(document, arc) : undefined;
    case 'owl:cardinality':
    case 'owl:minCardinality':
    case 'owl:maxCardinality':
      expect(subject, 'restriction');
      return checkCardinality(document, arc);
    case 'rdf:first':
      return void expect(subject, 'list');
    case 'rdf:rest':
      expect(subject, 'list');
      return void (object.name === 'rdf:nil' || expect(object, 'list'));
    default:
      return checkFact(document, arc);
  }
}

function checkType(document: Document, arc: Arc): void {
  const { subject, object } = arc;
  const declaration = DECLARATIONS.get(object.name);
  if (isReserved(subject.name)) {
    document.needs('Full', `${document.show(subject)} is part of the language and cannot be given a type`, arc);
  } else if (!declaration) {
    const kinds = EXTRA_TYPES.get(object.name);
    document.expect(kinds ? subject : object, kinds ?? DESCRIPTIONS, arc);
  } else if (!declaration[isBlank(subject) ? 'blank' : 'named']) {
    const must = isBlank(subject) ? 'have an IRI' : 'be a blank node';
    document.needs('Full', `${document.show(subject)} has the type ${object.name}, so it must ${must}`, arc);
  }
}

function checkFact(document: Document, arc: Arc): void {
  const { subject, predicate, object } = arc;
  if (!document.expect(predicate, ALL_PROPERTIES, arc)) return;
  if (predicate.kind === 'annotation property') {
    document.expect(subject, ANNOTATED, arc);
    if (object.term.termType !== 'Literal') document.expect(object, ANNOTATED, arc);
    return;
  }
  const kinds: readonly Kind[] = predicate.kind === 'ontology property' ? ['ontology'] : INDIVIDUALS;
  document.expect(subject, kinds, arc);
  if (predicate.kind === 'datatype property') expectLiteral(document, object, arc);
  else document.expect(object, kinds, arc);
}

function checkValueConstraint(document: Document, arc: Arc): void {
  const property = named(arc.subject.out, 'owl:onProperty').at(0)?.object;
  if (!property?.kind || !PROPERTIES.includes(property.kind)) return;
  if (arc.predicate.name !== 'owl:hasValue') return expectNamedInLite(document, rangesOf(property), arc);
  beyondLite(document, arc);
  if (property.kind === 'datatype property') expectLiteral(document, arc.object, arc);
  else document.expect(arc.object, ['individual'], arc);
}

function checkCardinality(document: Document, arc: Arc): void {
  const { term } = arc.object;
  const type = term.termType === 'Literal' ? standardName(term.datatype) : '';
  const digits = type === 'xsd:decimal' ? /^[+-]?\d+(\.0*)?$/ : INTEGER_TYPES.includes(type) ? /^[+-]?\d+$/ : undefined;
  if (!digits?.test(term.value.trim()) || Number(term.value) < 0) {
    document.needs('Full', `the cardinality ${document.show(arc.object)} is not a non-negative integer`, arc);
  } else if (Number(term.value) > 1) {
    document.needs('DL', `OWL Lite has only the cardinalities 0 and 1, not ${term.value}`, arc);
  }
}

function rangesOf(property: Node): readonly Kind[] {
  return property.kind === 'datatype property' ? DATA_RANGES : DESCRIPTIONS;
}

function beyondLite(document: Document, arc: Arc): void {
  document.needs('DL', `OWL Lite has no ${arc.predicate.name}`, arc);
}

function expectNamedInLite(document: Document, kinds: readonly Kind[], arc: Arc): void {
  if (document.expect(arc.object, kinds, arc) && isBlank(arc.object)) {
    document.needs('DL', `in OWL Lite the object of ${arc.predicate.name} must have a name`, arc);
  }
}

function expectLiteral(document: Document, node: Node, arc: Arc): void {
  if (node.term.termType === 'Literal') return;
  document.needs('Full', `${document.show(node)} stands where ${document.show(arc.predicate)} needs a literal`, arc);
}

/** The members of the list that is the arc's object, as far as it is one. */
function itemsOf(document: Document, arc: Arc): Node[] {
  const cells = new Set<Node>();
  if (arc.object.name !== 'rdf:nil' && document.expect(arc.object, ['list'], arc)) cells.add(arc.object);
  for (const cell of cells) for (const { object } of named(cell.out, 'rdf:rest')) cells.add(object);
  return [...cells].flatMap((cell) => named(cell.out, 'rdf:first').map(({ object }) => object));
}
