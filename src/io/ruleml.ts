import { standardBuiltins } from '../builtins/standard.js';
import { clipped, failure, isError } from '../rules/diagnostics.js';
import { mistakesIn } from '../rules/mistakes.js';
import { asRuleName } from '../rules/print.js';
import { RuleSet } from '../rules/rule-set.js';
import { type Rule, nodesOf, variablesIn } from '../rules/rule.js';
import type { Signatures } from '../rules/signature.js';
import { type Diagnostic, PonensError } from '../terms/errors.js';
import { CallReader } from './ruleml-calls.js';
import { ClauseWriter, onlyChild, unexpected } from './ruleml-clauses.js';
import { type XmlElement, elementsIn, malformed, parseXml, refuse, textIn } from './ruleml-tree.js';

export interface RuleMLOptions {
  /** The name that messages give the document. */
  readonly file?: string;
  /** The namespace of relations and individuals that have no `href`, unless the document has an `xml:base`. */
  readonly base?: string;
  /** The builtins that `<java>` may call; the standard ones by default. */
  readonly builtins?: Signatures;
}

/** The namespace of the names of a document that has no base. */
export const DEFAULT_BASE = 'urn:ponens:ruleml:';
/** How many atoms the alternatives of one body may come to, once every `<or>` is multiplied out. */
const MAX_ATOMS = 10_000;

/** The parts that each kind of statement needs. Each may also have a label. */
const PARTS = new Map([
  ['imp', ['_head', '_body']],
  ['fact', ['_head']],
  ['query', ['_body']],
]);

/**
 * Reads a RuleML 0.8 datalog rulebase as forward rules; a fact is a rule without a body. Unary relations become types,
 * binary ones properties, and a tuple of a wider one a node. The prefix `ruleml` of the result is the namespace of the
 * document's names. An error lists every statement that can't be read.
 */
export function parseRuleML(text: string, options: RuleMLOptions = {}): RuleSet {
  const { file, builtins = standardBuiltins } = options;
  const root = parseXml(text, file);
  if (root.name !== 'rulebase') {
    const hint = root.name === 'RDF' ? 'this looks like RDF data, and not like rules' : 'only RuleML 0.8 is read';
    refuse(root, { code: 'not-ruleml', message: `expected a <rulebase>, and found <${clipped(root.name)}>`, hint });
  }
  const base = (root.attributes['xml:base'] || options.base || DEFAULT_BASE).replace(/[^#/:]$/, '$&#');
  const rules: Rule[] = [];
  const diagnostics: Diagnostic[] = [];
  const counts = new Map<string, number>();
  for (const statement of elementsIn(root)) {
    if (statement.name === '_rbaselab') continue;
    counts.set(statement.name, (counts.get(statement.name) ?? 0) + 1);
    try {
      const alternatives = readStatement(statement, `${statement.name}${counts.get(statement.name)}`, base);
      for (const rule of alternatives) rules.push(rule);
      for (const rule of alternatives.slice(0, 1))
        for (const mistake of mistakesIn(rule, builtins)) diagnostics.push(mistake);
    } catch (error) {
      if (!(error instanceof PonensError)) throw error;
      diagnostics.push(...error.diagnostics);
    }
  }
  if (diagnostics.some(isError)) throw failure(diagnostics);
  return new RuleSet(rules, { ruleml: base }, diagnostics);
}

/** A rule for each alternative of the statement's body. */
function readStatement(statement: XmlElement, ordinal: string, base: string): Rule[] {
  const parts = partsOf(statement);
  const [label, head, body] = ['_rlab', '_head', '_body'].map((name) => parts.get(name));
  const name = (label && labelIn(label)) || ordinal;
  const { span } = statement;
  return (body ? alternativesOf(onlyChild(body)) : [[]]).map((atoms) => {
    const clauses = new ClauseWriter(base);
    for (const atom of atoms) clauses.match(atom);
    const bound = new Set(variablesIn(clauses.body.flatMap(nodesOf)));
    if (head) readHead(onlyChild(head), clauses, bound);
    else clauses.answer(clauses.named(name), [...bound].filter((name) => !name.includes('~')).sort(), span);
    return { kind: 'rule', name: asRuleName(name), direction: 'forward', body: clauses.body, head: clauses.head, span };
  });
}

function partsOf(statement: XmlElement): Map<string, XmlElement> {
  const needed = PARTS.get(statement.name) ?? unexpected(statement, '<imp>, <fact> or <query>');
  const parts = new Map<string, XmlElement>();
  for (const part of elementsIn(statement)) {
    if (part.name !== '_rlab' && !needed.includes(part.name))
      unexpected(part, needed.map((name) => `<${name}>`).join(' or '));
    if (parts.has(part.name)) malformed(part, `this <${statement.name}> already has a <${part.name}>`);
    parts.set(part.name, part);
  }
  const missing = needed.find((name) => !parts.has(name));
  if (missing) malformed(statement, `this <${statement.name}> has no <${missing}>`);
  return parts;
}

function labelIn(label: XmlElement): string {
  const name = onlyChild(label);
  return name.name === 'ind' ? textIn(name) : unexpected(name, '<ind>');
}

/** A condition as a disjunction of conjunctions of atoms. */
function alternativesOf(condition: XmlElement): XmlElement[][] {
  if (condition.name === 'atom') return [[condition]];
  if (condition.name !== 'and' && condition.name !== 'or') unexpected(condition, '<atom>, <and> or <or>');
  const sizeOf = (alternatives: XmlElement[][]): number =>
    alternatives.reduce((sum, atoms) => sum + Math.max(1, atoms.length), 0);
  let alternatives: XmlElement[][] = condition.name === 'and' ? [[]] : [];
  for (const child of elementsIn(condition)) {
    const next = alternativesOf(child);
    const [times, nextTimes] = condition.name === 'and' ? [next.length, alternatives.length] : [1, 1];
    if (sizeOf(alternatives) * times + sizeOf(next) * nextTimes > MAX_ATOMS) {
      refuse(condition, {
        code: 'clause-limit',
        message: `a body can have at most ${MAX_ATOMS} atoms, with every <or> multiplied out`,
      });
    }
    alternatives =
      condition.name === 'or'
        ? [...alternatives, ...next]
        : alternatives.flatMap((atoms) => next.map((more) => [...atoms, ...more]));
  }
  return alternatives;
}

function readHead(conclusion: XmlElement, clauses: ClauseWriter, bound: ReadonlySet<string>): void {
  if (conclusion.name === 'and') return elementsIn(conclusion).forEach((child) => readHead(child, clauses, bound));
  if (conclusion.name === 'atom') clauses.conclude(conclusion);
  else if (conclusion.name === 'java') new CallReader(conclusion, clauses).readCalls();
  else if (conclusion.name === 'or')
    refuse(conclusion, { code: 'not-datalog', message: '<or> in a head lies outside datalog' });
  else unexpected(conclusion, '<atom> or <java>');
  for (const child of conclusion.children) {
    if (typeof child === 'string' || child.name !== 'var' || bound.has(clauses.term(child).value)) continue;
    refuse(child, {
      code: 'not-datalog',
      message: `<var>${clipped(textIn(child))}</var> stands in the head and not in the body, so it would hold of everything`,
      hint: 'add an atom to the body that says what it ranges over',
    });
  }
}
