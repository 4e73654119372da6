import type * as RDF from '@rdfjs/types';
import { formatTerm, formatTriple } from '../terms/format.js';

/** One problem in a graph. */
export interface Report {
  /** An error makes the graph invalid. A warning points at a likely mistake. */
  readonly severity: 'error' | 'warning';
  /** A few words that name the check, such as `disjoint classes`. */
  readonly kind: string;
  readonly description: string;
  /** The resource that is most likely at fault. */
  readonly culprit: RDF.Term;
  /** The other resources and values that are involved. */
  readonly implicated: readonly RDF.Term[];
  /** The `rb:violation` triple that a rule concluded. */
  readonly violation: RDF.Quad;
}

/** A construct in the input that has no effect under the reasoner in use. */
export interface IgnoredConstruct {
  readonly construct: RDF.NamedNode;
  /** How many triples of the input use it. */
  readonly uses: number;
  /** The built-in reasoners that handle it, which may be none. */
  readonly handledBy: readonly string[];
}

/** A `ValidityReport` with every term in N-Triples syntax. */
export interface ValidityReportJson {
  isValid: boolean;
  isClean: boolean;
  reports: Array<
    Pick<Report, 'severity' | 'kind' | 'description'> & { culprit: string; implicated: string[]; violation: string }
  >;
  ignored: Array<{ construct: string; uses: number; handledBy: string[] }>;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** What `validate` found. `String(report)` and `JSON.stringify(report)` are what `ponens validate` prints. */
export class ValidityReport {
  /** Whether there are no errors. */
  readonly isValid: boolean;
  /** Whether there are neither errors nor warnings. */
  readonly isClean: boolean;
  readonly #prefixes: ReadonlyMap<string, string>;

  /** @internal */
  constructor(
    /** Errors first. */
    readonly reports: readonly Report[],
    readonly ignored: readonly IgnoredConstruct[],
    prefixes: ReadonlyMap<string, string>,
  ) {
    this.isValid = reports.every(({ severity }) => severity !== 'error');
    this.isClean = reports.length === 0;
    this.#prefixes = prefixes;
  }

  toString(): string {
    const name = (term: RDF.Term): string => formatTerm(term, this.#prefixes);
    const lines = this.reports.flatMap(({ severity, kind, description, culprit, implicated }) => [
      `${severity} (${kind}): ${description}`,
      `  culprit: ${name(culprit)}`,
      ...(implicated.length > 0 ? [`  implicated: ${implicated.map(name).join(', ')}`] : []),
    ]);
    for (const { construct, uses, handledBy } of this.ignored) {
      const advice = handledBy.length > 0 ? `handled by ${handledBy.join(', ')}` : 'no built-in reasoner handles it';
      lines.push(`note: this reasoner ignores ${name(construct)} (${counted(uses, 'use')}); ${advice}`);
    }
    const errors = this.reports.filter(({ severity }) => severity === 'error').length;
    const tally = `${counted(errors, 'error')}, ${counted(this.reports.length - errors, 'warning')}`;
    return [...lines, `${this.isValid ? 'valid' : 'invalid'}: ${tally}`].join('\n');
  }

  toJSON(): ValidityReportJson {
    return {
      isValid: this.isValid,
      isClean: this.isClean,
      reports: this.reports.map((report) => ({
        ...report,
        culprit: formatTerm(report.culprit),
        implicated: report.implicated.map((term) => formatTerm(term)),
        violation: formatTriple(report.violation),
      })),
      ignored: this.ignored.map(({ construct, uses, handledBy }) => ({
        construct: formatTerm(construct),
        uses,
        handledBy: [...handledBy],
      })),
    };
  }
}
