import type * as RDF from '@rdfjs/types';
import { termKey } from '../../terms/format.js';
import type { IdPattern } from '../store/join-order.js';
import { POSITIONS, type Store } from '../store/layout.js';
import type { Program } from '../store/program.js';
import { internTerm, type TermRef } from '../store/terms.js';
import type { Evaluator, Setting, Source } from './body.js';
import type { Atom } from './flatten.js';
import { constantOperand, type Operand, storedOperand } from './operand.js';

/** Rules over the ids in a graph's tables. */
export class IdSetting implements Setting {
  readonly join = '\n  CROSS JOIN ';
  private readonly refs = new Map<string, TermRef>();

  constructor(
    readonly store: Store,
    readonly graph: number,
    readonly evaluator: Evaluator,
  ) {}

  get dialect(): Store['dialect'] {
    return this.store.dialect;
  }

  *intern(node: RDF.Term): Program<void> {
    if (node.termType === 'Variable' || this.refs.has(termKey(node))) return;
    this.refs.set(termKey(node), yield* internTerm(this.store, node));
  }

  idsOf(pattern: Atom): IdPattern {
    return pattern.map((node) => (node.termType === 'Variable' ? node.value : this.refs.get(termKey(node))!.id));
  }

  constant(term: RDF.Term): Operand {
    const ref = this.refs.get(termKey(term));
    return { ...constantOperand(this.dialect, term), ...(ref && { id: `${ref.id}`, form: `${ref.form}` }) };
  }

  source(pattern: Atom, alias: string): Source {
    const tables = this.store.tablesFor(this.refs.get(termKey(pattern[1]))?.id);
    return rowsIn(this.store.relation(tables), alias, [`${alias}.graph = ${this.graph}`]);
  }
}

export function rowsIn(relation: string, alias: string, conditions: readonly string[] = []): Source {
  const operands = POSITIONS.map((position) => storedOperand(`${alias}.${position}`, `${alias}.${position}_form`));
  return { from: `${relation} AS ${alias}`, conditions, operands };
}
