import type * as RDF from '@rdfjs/types';
import { blankNode, literal, namedNode, parsePattern, PonensError, printRule, type Rule } from '../../src/index.js';
import { Names } from '../../src/explain/names.js';
import { withDefaultPrefixes } from '../../src/rules/prefixes.js';
import { formatTerm, type Prefixes } from '../../src/terms/format.js';
import { RDF_NS, XSD_NS } from '../../src/terms/namespaces.js';
import type { RuleView } from '../protocol.js';

/** The literals that Turtle writes without quotes. */
const BARE: ReadonlyMap<string, RegExp> = new Map([
  [`${XSD_NS}integer`, /^[+-]?\d+$/],
  [`${XSD_NS}decimal`, /^[+-]?\d+\.\d+$/],
  [`${XSD_NS}boolean`, /^(?:true|false)$/],
]);
const WORD = /(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|<[^\s<>]*>|[^\s,()])+/g;

/** Terms, triples and rules as the page shows them, and the way back from what people type. */
export class Wording {
  readonly prefixes: ReadonlyMap<string, string>;
  readonly names: Names;

  constructor(declared: Prefixes) {
    const own = new Map(declared);
    // The first prefix that fits is used, so the user's come first.
    this.prefixes = new Map([...own, ...withDefaultPrefixes(own)]);
    this.names = new Names(this.prefixes);
  }

  term(term: RDF.Term): string {
    return this.names.term(term);
  }

  triple({ subject, predicate, object }: RDF.BaseQuad): string {
    return `${this.term(subject)} ${this.term(predicate)} ${this.term(object)}`;
  }

  /** A nested rule takes its rule set, and for want of its own its name, from the rules around it. */
  rule(rule: Rule, around: readonly Rule[] = []): RuleView {
    const { file, line, column } = rule.span ?? {};
    return {
      name: [rule, ...around].find(({ name }) => name)?.name ?? (line === undefined ? 'unnamed' : `on line ${line}`),
      text: printRule(rule, this.prefixes),
      place: { file, line, column },
      ruleSet: (around.at(-1) ?? rule).ruleSet,
    };
  }

  /** Reads a pattern in rule syntax, or a triple as the list or Turtle would write it. Throws a `PonensError`. */
  pattern(text: string): RDF.Term[] {
    const blanks = new Map<number, string>();
    let position = -1;
    const inRuleSyntax = text.replace(/\s+\.\s*$/, '').replace(WORD, (word) => {
      position++;
      if (word === 'a' && position === 1) return formatTerm(namedNode(`${RDF_NS}type`));
      if (word.startsWith('_:')) return (blanks.set(position, word.slice(2)), '?blank');
      const datatype = [...BARE].find(([, form]) => form.test(word))?.[0];
      return datatype ? formatTerm(literal(word, namedNode(datatype))) : word;
    });
    const { subject, predicate, object } = parsePattern(inRuleSyntax, this.prefixes);
    return [subject, predicate, object].map((node, at) => {
      if (node.termType === 'Functor') throw new PonensError('bad-pattern', 'functors stay inside the reasoner');
      return blanks.has(at) ? blankNode(blanks.get(at)) : node;
    });
  }
}

/** An error about a line that was typed, where its place says nothing. */
export function complaint(error: unknown): string {
  if (!(error instanceof PonensError)) throw error;
  const [{ message, hint }] = error.diagnostics;
  return hint ? `${message}; ${hint}` : message;
}
