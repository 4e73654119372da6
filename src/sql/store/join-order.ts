import { where } from './dialect.js';
import { POSITIONS, type Store } from './layout.js';
import { type Program, valueOf } from './program.js';

/** A value id, or the name of a variable. */
export type Slot = number | string;
export type IdPattern = readonly Slot[];

/** Counting stops here: it only has to tell the small from the large. */
const COUNTED = 4000;

export function predicateOf(pattern: IdPattern): number | undefined {
  return typeof pattern[1] === 'number' ? pattern[1] : undefined;
}

/**
 * Roughly how many triples match each pattern's constants. PostgreSQL plans from statistics of its own, and is not
 * asked; SQLite's cannot tell one predicate from another, so it is told the order of each join.
 */
export function* estimate(store: Store, graph: number, patterns: readonly IdPattern[]): Program<number[]> {
  const counts: number[] = [];
  for (const pattern of patterns) {
    const constants = POSITIONS.filter((_, at) => typeof pattern[at] === 'number');
    if (store.dialect.name === 'postgres' || patterns.length === 1) {
      counts.push(COUNTED);
      continue;
    }
    const relation = store.relation(store.tablesFor(predicateOf(pattern)));
    const conditions = ['graph', ...constants].map((column) => `${column} = ?`);
    const sql = `SELECT count(*) FROM (SELECT 1 FROM ${relation} AS t${where(conditions)} LIMIT ${COUNTED}) AS sample`;
    counts.push((yield* valueOf(sql, graph, ...pattern.filter((slot) => typeof slot === 'number')))!);
  }
  return counts;
}

/** The indexes of the patterns in an order without avoidable cross products, from `first` or else the smallest. */
export function joinOrder(patterns: readonly IdPattern[], counts: readonly number[], first?: number): number[] {
  const order: number[] = [];
  const bound = new Set<Slot>();
  const cost = (index: number): number => {
    const pattern = patterns[index];
    const [s, p, o] = pattern.map((slot) => bound.has(slot));
    const free = pattern.filter((slot) => typeof slot === 'string' && !bound.has(slot)).length;
    const reach = free === 0 ? 0 : s ? 1 : o ? 2 : p ? 3 : 4;
    return (reach * (COUNTED + 1) + counts[index]) * 4 + free;
  };
  const left = new Set(patterns.keys());
  while (left.size > 0) {
    const cheapest = [...left].reduce((best, index) => (cost(index) < cost(best) ? index : best));
    const next = order.length === 0 ? (first ?? cheapest) : cheapest;
    left.delete(next);
    order.push(next);
    for (const slot of patterns[next]) if (typeof slot === 'string') bound.add(slot);
  }
  return order;
}
