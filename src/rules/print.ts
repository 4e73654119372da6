import type * as RDF from '@rdfjs/types';
import { formatTerm } from '../terms/format.js';
import { FunctorValue, XSD_STRING } from '../terms/term.js';
import { MAX_NUMBER_LENGTH, XSD_FLOAT, XSD_INT, bareNumber } from './node-reader.js';
import { type PrefixMap, prefixEntries, withDefaultPrefixes } from './prefixes.js';
import type { HeadClause, Rule, RuleNode } from './rule.js';

const PREFIX_NAME = /^(?:\p{L}[\p{L}\p{N}_.-]*)?$/u;
const LOCAL_NAME = /^(?:[\p{L}\p{N}_](?:[\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?)?$/u;
const UNSAFE_IN_IRI = /[\p{Cc}\p{Cs}\p{Cf}\p{Z}<>\\“”„«»→←⇒⟶⟵]|^[-–—−]/gu;
const UNSAFE_IN_STRING = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu;

class Printer {
  /** Longest namespace first, and among equals the caller's before the default ones. */
  private readonly prefixes: ReadonlyArray<readonly [string, string]>;

  constructor(prefixes?: PrefixMap) {
    this.prefixes = [...withDefaultPrefixes(prefixes)]
      .filter(([name]) => PREFIX_NAME.test(name))
      .reverse()
      .sort(([, a], [, b]) => b.length - a.length);
  }

  rule({ name, direction, body, head }: Rule, isNested: boolean): string {
    const [left, right] = direction === 'forward' ? [body, head] : [head, body];
    const arrow = direction === 'backward' ? '<-' : isNested ? '=>' : '->';
    const clauses = (list: readonly HeadClause[]): string[] => list.map((clause) => this.clause(clause));
    return `[${[...(name ? [`${asRuleName(name)}:`] : []), ...clauses(left), arrow, ...clauses(right)].join(' ')}]`;
  }

  clause(clause: HeadClause): string {
    if (clause.kind === 'rule') return this.rule(clause, true);
    if (clause.kind === 'call') return `${clause.name}(${clause.args.map((arg) => this.node(arg, true)).join(', ')})`;
    return `(${this.node(clause.subject)} ${this.node(clause.predicate)} ${this.node(clause.object)})`;
  }

  /** A float is bare only as an argument: in a pattern it would look like the decimal that it doesn't match. */
  node(node: RuleNode, isArgument = false): string {
    if (node.termType === 'Functor' || node instanceof FunctorValue) {
      return `${node.name}(${node.args.map((arg) => this.node(arg, isArgument)).join(', ')})`;
    }
    if (node.termType === 'NamedNode') return this.iri(node.value);
    return node.termType === 'Literal' ? this.literal(node, isArgument) : formatTerm(node, this.prefixes);
  }

  private iri(iri: string): string {
    for (const [name, namespace] of this.prefixes) {
      if (iri.startsWith(namespace) && LOCAL_NAME.test(iri.slice(namespace.length)))
        return `${name}:${iri.slice(namespace.length)}`;
    }
    return inAngleBrackets(iri);
  }

  private literal(term: RDF.Literal, isArgument: boolean): string {
    const { value, language, direction, datatype } = term;
    const mayBeBare = datatype.value === XSD_INT.value || (isArgument && datatype.value === XSD_FLOAT.value);
    if (mayBeBare && value.length <= MAX_NUMBER_LENGTH && bareNumber(value)?.equals(term)) return value;
    const text = `'${value.replace(/['\\]/g, '\\$&').replace(UNSAFE_IN_STRING, escaped)}'`;
    if (language) return `${text}@${language}${direction ? `--${direction}` : ''}`;
    return datatype.value === XSD_STRING.value ? text : `${text}^^${this.iri(datatype.value)}`;
  }
}

function escaped(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16).toUpperCase()}}`;
}

function inAngleBrackets(iri: string): string {
  return `<${iri.replace(UNSAFE_IN_IRI, escaped)}>`;
}

/** A text with `_` for whatever can't be part of a rule's name. */
export function asRuleName(text: string): string {
  return text.replace(/[ \t\r\n,()[\]]+|^(?:['"#]|\/\/|->|<-|=>|\.(?=#|\/\/|->)|@(?=prefix|include))/g, '_');
}

/** A rule on one line, in text that parses to the same rule where the same prefixes are known. */
export function printRule(rule: Rule, prefixes?: PrefixMap): string {
  return new Printer(prefixes).rule(rule, false);
}

export function printNode(node: RuleNode, prefixes?: PrefixMap): string {
  return new Printer(prefixes).node(node);
}

/** A whole rule file: the prefixes, then a rule a line. Included rules are written out. */
export function printRules(rules: Iterable<Rule> & { readonly prefixes?: PrefixMap }): string {
  const prefixes = [...prefixEntries(rules.prefixes)].filter(([name]) => PREFIX_NAME.test(name));
  const printer = new Printer(prefixes);
  const declarations = prefixes.map(([name, namespace]) => `@prefix ${name}: ${inAngleBrackets(namespace)}.\n`);
  const lines = Array.from(rules, (rule) => `${printer.rule(rule, false)}\n`);
  return [declarations.join(''), lines.join('')].filter(Boolean).join('\n');
}
