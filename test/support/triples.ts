import fc from 'fast-check';
import { formatTriple } from '../../src/terms/format.js';
import { XSD_NS } from '../../src/terms/namespaces.js';
import { blankNode, literal, namedNode, triple } from '../../src/terms/term.js';

export const EX = 'http://example.org/';
export const ex = (name) => namedNode(EX + name);
export const typed = (lexical, type) => literal(lexical, namedNode(XSD_NS + type));

/** A triple of names in the example namespace, blank nodes (`_:b`) and terms. */
export function t(subject, predicate, object) {
  const term = (part) =>
    typeof part !== 'string' ? part : part.startsWith('_:') ? blankNode(part.slice(2)) : ex(part);
  return triple(term(subject), term(predicate), term(object));
}

/** Triples as sorted text, with any duplicates, to compare without regard to order. */
export const lines = (triples) => Array.from(triples, (each) => formatTriple(each, [['', EX]])).sort();

export const [one, two, three] = [t('a', 'p', 'b'), t('a', 'p', 'c'), t('b', 'q', 'c')];

export const numbered = (count, from = 0) => Array.from({ length: count }, (_, i) => t(`s${from + i}`, 'p', 'o'));

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The `lines` of what a graph finds, be it synchronous or not. */
export const listed = async (graph, ...pattern) => lines(await collect(graph.find(...pattern)));

/** Triples over so few terms that they often meet. Two of the literals have one value. */
export const smallTriple = fc
  .tuple(
    fc.constantFrom('a', 'b', '_:x'),
    fc.constantFrom('p', 'q'),
    fc.constantFrom<unknown>('a', '_:x', typed('1', 'integer'), typed('01', 'int')),
  )
  .map(([subject, predicate, object]) => t(subject, predicate, object));

/** The eight patterns that a triple matches. */
export const patternsOf = ({ subject, predicate, object }) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [
    bits & 1 ? subject : null,
    bits & 2 ? predicate : null,
    bits & 4 ? object : null,
  ]);

/** Whether one of the `smallTriple`s matches a pattern, by value. */
export function matches(found, pattern) {
  return [found.subject, found.predicate, found.object].every((term, at) => {
    const wanted = pattern[at];
    return !wanted || wanted.equals(term) || (wanted.termType === 'Literal' && term.termType === 'Literal');
  });
}

/** What `work` throws. */
export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('expected an error');
}

/** Makes the writes in a transaction that then fails. */
export function rolledBack(graph, writes) {
  const failure = new Error('undo');
  const thrown = thrownBy(() =>
    graph.transaction(() => {
      writes();
      throw failure;
    }),
  );
  if (thrown !== failure) throw thrown;
}

/** The changes that the graph announces from now on, as text. */
export function record(graph) {
  const changes = [];
  graph.subscribe(({ added, deleted }) => changes.push({ added: lines(added), deleted: lines(deleted) }));
  return changes;
}
