import type * as RDF from '@rdfjs/types';
import type { BuiltinResult } from '../reasoner/derivation-calls.js';
import { ruleName } from '../reasoner/instruments-trace.js';
import { printRule } from '../rules/print.js';
import type { Rule } from '../rules/rule.js';
import { formatTerm, type Prefixes } from '../terms/format.js';
import { PRIVATE_NS, XSD_NS } from '../terms/namespaces.js';
import { FunctorValue } from '../terms/term.js';

/** Terms in N-Triples syntax, or `?name` for a variable, and the whole for people to read. */
export interface TripleJson {
  subject: string;
  predicate: string;
  object: string;
  text: string;
}

export interface RuleJson {
  name?: string;
  file?: string;
  line?: number;
  /** The name, or else the line. */
  label: string;
  text: string;
}

export interface CallJson {
  name: string;
  args: string[];
  text: string;
  absent: TripleJson[];
  found: TripleJson[];
  outdated?: true;
}

/** The numbers that read as they do in Turtle. */
const BARE: Record<string, RegExp | undefined> = {
  [`${XSD_NS}int`]: /^-?\d+$/,
  [`${XSD_NS}integer`]: /^-?\d+$/,
  [`${XSD_NS}decimal`]: /^-?\d+\.\d+$/,
};

const HOUSEKEEPING = ['notEqual', 'notLiteral', 'notHidden', 'notReserved', 'notWitness', 'makeHidden', 'extendKey'];

/** Whether a call is one by which a built-in rule set saves itself work, and no part of the argument. */
export function isHousekeeping({ name }: BuiltinResult, outermost: Rule): boolean {
  return outermost.ruleSet !== undefined && HOUSEKEEPING.includes(name);
}

export function isPrivate(term: RDF.Term): boolean {
  return term.termType === 'NamedNode' && term.value.startsWith(PRIVATE_NS);
}

export function hasPrivateTerm({ subject, predicate, object }: RDF.BaseQuad): boolean {
  return [subject, predicate, object].some(isPrivate);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Writes terms, triples, calls and rules with one graph's prefixes. */
export class Names {
  private readonly prefixes: Prefixes;
  private readonly ruleTexts = new Map<Rule, string>();

  constructor(prefixes: Prefixes) {
    this.prefixes = [...prefixes];
  }

  term(term: RDF.Term): string {
    if (term instanceof FunctorValue) return `${term.name}(${term.args.map((arg) => this.term(arg)).join(', ')})`;
    if (term.termType === 'Literal' && BARE[term.datatype.value]?.test(term.value)) return term.value;
    if (isPrivate(term))
      return `private:${term.value.slice(PRIVATE_NS.length).replace(/([0-9a-f]{6})[0-9a-f]{26}$/, '$1')}`;
    return formatTerm(term, this.prefixes);
  }

  triple({ subject, predicate, object }: RDF.BaseQuad): string {
    return `(${this.term(subject)} ${this.term(predicate)} ${this.term(object)})`;
  }

  call({ name, args }: Pick<BuiltinResult, 'name' | 'args'>): string {
    return `${name}(${args.map((arg) => this.term(arg)).join(', ')})`;
  }

  /** The name and the place: `uncle (family.rules:7)`. */
  rule(rule: Rule): string {
    const { file, line } = rule.span ?? {};
    const place = line === undefined ? file : file === undefined ? `line ${line}` : `${file}:${line}`;
    if (rule.name === undefined) return place === undefined ? 'an unnamed rule' : `the rule at ${place}`;
    return place === undefined ? `rule ${rule.name}` : `rule ${rule.name} (${place})`;
  }

  /** A rule with those that made it, innermost first. */
  rules([rule, ...makers]: readonly Rule[]): string {
    return [this.rule(rule), ...makers.map((maker) => maker.name ?? this.rule(maker))].join(', made by ');
  }

  tripleJson(triple: RDF.BaseQuad): TripleJson {
    const [subject, predicate, object] = [triple.subject, triple.predicate, triple.object].map((t) => formatTerm(t));
    return { subject, predicate, object, text: this.triple(triple) };
  }

  callJson(call: BuiltinResult): CallJson {
    return {
      name: call.name,
      args: call.args.map((arg) => formatTerm(arg)),
      text: this.call(call),
      absent: call.absent.map((pattern) => this.tripleJson(pattern)),
      found: call.found.map((triple) => this.tripleJson(triple)),
      ...(call.outdated && { outdated: true }),
    };
  }

  ruleJson(rule: Rule): RuleJson {
    if (!this.ruleTexts.has(rule)) this.ruleTexts.set(rule, printRule(rule, this.prefixes));
    const { name, span } = rule;
    return { name, file: span?.file, line: span?.line, label: ruleName(rule), text: this.ruleTexts.get(rule)! };
  }

  bindingsJson(bindings: ReadonlyMap<string, RDF.Term>): Record<string, string> {
    return Object.fromEntries(Array.from(bindings, ([name, term]) => [name, formatTerm(term)]));
  }
}
