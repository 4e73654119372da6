import type * as RDF from '@rdfjs/types';
import type { Footprint } from '../rules/signature.js';
import { termKey } from '../terms/format.js';
import { OWL_NS, RDF_NS } from '../terms/namespaces.js';
import { NamedNode } from '../terms/term.js';
import { countLiteral, numberOf, sameValue } from '../terms/values.js';
import { toDouble } from '../terms/xsd/numeric.js';
import type { Arguments, BodyContext, Builtin, HeadContext } from './builtin.js';
import { matchKey } from './lookups.js';
import { lastArgument } from './shapes.js';

const [FIRST, REST, NIL] = ['first', 'rest', 'nil'].map((name) => new NamedNode(RDF_NS + name));
const DIFFERENT_FROM = new NamedNode(`${OWL_NS}differentFrom`);

const reads = (): readonly Footprint[] => [
  [undefined, FIRST, undefined],
  [undefined, REST, undefined],
];

/** Equality can give a cell several values. The choice among them does not depend on the order of the data. */
function follow(cell: RDF.Term, link: RDF.Term, context: BodyContext): RDF.Term | undefined {
  let chosen: RDF.Term | undefined;
  for (const { object } of context.find(cell, link)) {
    if (link === REST && NIL.equals(object)) return object;
    if (!chosen || termKey(object) < termKey(chosen)) chosen = object;
  }
  return chosen;
}

/** The cells of a list, each once. Returns whether they end in `rdf:nil`, and so neither break off nor form a ring. */
function* cellsOf(list: RDF.Term | undefined, context: BodyContext): Generator<RDF.Term, boolean> {
  const seen = new Set<string>();
  for (let cell = list; cell; cell = follow(cell, REST, context)) {
    if (NIL.equals(cell)) return true;
    if (seen.size === seen.add(termKey(cell)).size) break;
    yield cell;
  }
  return false;
}

function wholeList(list: RDF.Term | undefined, context: BodyContext): RDF.Term[] | undefined {
  const cells: RDF.Term[] = [];
  for (const walk = cellsOf(list, context); ;) {
    const step = walk.next();
    if (step.done) return step.value ? cells : undefined;
    cells.push(step.value);
  }
}

function membersOf(cells: Iterable<RDF.Term>, context: BodyContext): RDF.Term[] {
  return Array.from(cells).flatMap((cell) => follow(cell, FIRST, context) ?? []);
}

function contains([list, member]: Arguments, context: BodyContext): boolean {
  if (!member || !context.contains(undefined, FIRST, member)) return false;
  for (const cell of cellsOf(list, context)) if (context.contains(cell, FIRST, member)) return true;
  return false;
}

/** As in Jena, the order of the members does not matter, and how often each occurs does. */
function haveSameMembers(args: Arguments, context: BodyContext): boolean {
  const [a, b] = args.map((list) => {
    const cells = wholeList(list, context);
    return cells && JSON.stringify(membersOf(cells, context).map(matchKey).sort());
  });
  return a !== undefined && a === b;
}

function entry([list, index]: Arguments, context: BodyContext): RDF.Term | undefined {
  const number = numberOf(index);
  let ahead = number ? Math.trunc(toDouble(number)) : -1;
  if (!(ahead >= 0)) return undefined;
  for (const cell of cellsOf(list, context)) if (ahead-- === 0) return follow(cell, FIRST, context);
  return undefined;
}

function length([list]: Arguments, context: BodyContext): RDF.Term | undefined {
  const cells = wholeList(list, context);
  return cells && countLiteral(cells.length);
}

function listTest(name: string, body: Builtin['body']): Builtin {
  return { name, arity: [2, 2], reads, body };
}

function listFunction(name: string, count: number, compute: typeof entry): Builtin {
  const body: Builtin['body'] = (args, context) => (args[count - 1] = compute(args, context)) !== undefined;
  return { name, arity: [count, count], reads, outputs: lastArgument, body };
}

/** Concludes its three arguments as a triple, with each member of the list in the list's place. */
function listMap(name: string, position: 0 | 2): Builtin {
  return {
    name,
    arity: [3, 3],
    reads,
    writes: ([s, p, o]) => [position === 0 ? [undefined, p, o] : [s, p, undefined]],
    head(args, context) {
      const [s, p, o] = args;
      if (!s || !p || !o) return;
      for (const member of membersOf(cellsOf(args[position], context), context)) {
        context.add(position === 0 ? member : s, p, position === 0 ? o : member);
      }
    },
  };
}

function assertDisjointPairs([list]: Arguments, context: HeadContext): void {
  const members = membersOf(cellsOf(list, context), context);
  for (const a of members) for (const b of members) if (!sameValue(a, b)) context.add(a, DIFFERENT_FROM, b);
}

export const LISTS: readonly Builtin[] = [
  listTest('listContains', contains),
  listTest('listNotContains', (args, context) => !contains(args, context)),
  listTest('listEqual', haveSameMembers),
  listTest('listNotEqual', (args, context) => !haveSameMembers(args, context)),
  listFunction('listEntry', 3, entry),
  listFunction('listLength', 2, length),
  listMap('listMapAsSubject', 0),
  listMap('listMapAsObject', 2),
  {
    name: 'assertDisjointPairs',
    arity: [1, 1],
    reads,
    writes: () => [[undefined, DIFFERENT_FROM, undefined]],
    head: assertDisjointPairs,
  },
];
