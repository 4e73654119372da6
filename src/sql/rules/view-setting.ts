import type * as RDF from '@rdfjs/types';
import { type Dialect, union, where } from '../store/dialect.js';
import { escapeText, keyOf } from '../store/encoding.js';
import { POSITIONS, type TripleTable } from '../store/layout.js';
import type { Evaluator, Setting, Source } from './body.js';
import type { Dependencies } from './dependencies.js';
import type { Atom, FlatRule } from './flatten.js';
import type { MappedFacts } from './mapping.js';
import { constantOperand, type Operand } from './operand.js';

/** The columns of the views behind the public ones: each term's key, by which it joins, and its text. */
export const PART_COLUMNS = POSITIONS.flatMap((position) => [`${position}_key`, `${position}_text`]);

/** The asserted triples of a graph in a store. */
export interface StoredFacts {
  readonly graph: string;
  readonly tables: readonly TripleTable[];
}

export function columnsOf(operands: readonly Operand[]): string[] {
  return operands.flatMap(({ key, text }) => [key, text]).map((column, at) => `${column} AS ${PART_COLUMNS[at]}`);
}

export function partSource(relation: string, alias: string): Source {
  const operands = POSITIONS.map((position) => ({
    key: `${alias}.${position}_key`,
    text: `${alias}.${position}_text`,
  }));
  return { from: `${relation} AS ${alias}`, conditions: [], operands };
}

/** Rules over views. It collects the definitions of the parts, each after those that it reads. */
export class ViewSetting implements Setting {
  readonly join = ',\n    ';
  readonly parts: Array<{ name: string; query: string }> = [];
  /** The part that holds each rule's conclusions, once it is defined. */
  readonly concluded = new Map<FlatRule, string>();
  private readonly facts: Array<{ name: string; fits(pattern: Atom): boolean }> = [];

  constructor(
    readonly dialect: Dialect,
    readonly evaluator: Evaluator,
    private readonly dependencies: Dependencies,
    private readonly prefix: string,
  ) {}

  define(query: string): string {
    const name = `${this.prefix}part_${this.parts.length + 1}`;
    this.parts.push({ name, query });
    return name;
  }

  addStored({ graph, tables }: StoredFacts): void {
    const own = tables.flatMap(({ predicate }) => predicate?.iri ?? []);
    for (const { name, predicate } of tables) {
      const positions = POSITIONS.filter((position) => position !== 'p' || !predicate);
      const operands = POSITIONS.map((at): Operand => {
        if (at === 'p' && predicate) return this.constant({ termType: 'NamedNode', value: predicate.iri } as RDF.Term);
        const respelled = `(SELECT spelling FROM ponens_terms WHERE id = t.${at} + t.${at}_form)`;
        return {
          key: `${at}.key`,
          text: `CASE t.${at}_form WHEN 0 THEN coalesce(${at}.spelling, ${at}.key) ELSE ${respelled} END`,
        };
      });
      const query = `SELECT ${columnsOf(operands).join(',\n    ')}
  FROM ${name} AS t ${positions.map((at) => `JOIN ponens_terms AS ${at} ON ${at}.id = t.${at}`).join(' ')}
  WHERE t.inferred = 0 AND t.graph = (SELECT id FROM ponens_graphs WHERE name = ${this.dialect.text(escapeText(graph))})`;
      const fits = ([, { termType, value }]: Atom): boolean =>
        termType === 'Variable' ||
        (predicate ? value === predicate.iri : termType !== 'NamedNode' || !own.includes(value));
      this.facts.push({ name: this.define(query), fits });
    }
  }

  addMapped({ predicate, object, operands, rows }: MappedFacts): void {
    const may = (node: RDF.Term, term?: RDF.Term): boolean =>
      !term || node.termType === 'Variable' || keyOf(node) === keyOf(term);
    const name = this.define(`SELECT ${columnsOf(operands).join(',\n    ')}\n  ${rows}`);
    this.facts.push({ name, fits: (pattern) => may(pattern[1], predicate) && may(pattern[2], object) });
  }

  constant(term: RDF.Term): Operand {
    return constantOperand(this.dialect, term);
  }

  /** The facts, and the conclusions of the rules that are defined so far. */
  source(pattern: Atom, alias: string): Source {
    const names = new Set([
      ...this.facts.filter((facts) => facts.fits(pattern)).map((facts) => facts.name),
      ...this.dependencies.suppliersOf(pattern).flatMap(({ rule }) => this.concluded.get(rule) ?? []),
    ]);
    const constants = pattern.flatMap((node, at) =>
      node.termType === 'Variable' ? [] : [`${POSITIONS[at]}_key = ${this.constant(node).key}`],
    );
    const selects = [...names].map((name) => `SELECT * FROM ${name}${where(constants)}`);
    if (selects.length === 0)
      selects.push(`SELECT ${PART_COLUMNS.map((column) => `CAST('' AS text) AS ${column}`).join(', ')} WHERE 1 = 0`);
    // DISTINCT makes SQLite work the rows out once and index them, instead of multiplying the branches of each join out.
    const all = union(selects).replaceAll('\n', ' ');
    return partSource(this.dialect.name === 'sqlite' ? `(SELECT DISTINCT * FROM (${all}))` : `(${all})`, alias);
  }
}
