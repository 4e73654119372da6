import type * as RDF from '@rdfjs/types';
import { type Call, isVariable, type Pattern } from '../program/encoded-rule.js';
import type { BuiltinResult } from '../reasoner/derivation-calls.js';
import { triplesOf } from '../reasoner/derivation-evidence.js';
import type { Prover } from '../reasoner/derivation-proof.js';
import { writtenRule } from '../reasoner/instruments.js';
import { ignoredConstructs } from '../reasoner/validation-constructs.js';
import type { IgnoredConstruct } from '../reasoner/validation-report.js';
import { nodesOf, type Rule, type RuleNode, type TriplePattern } from '../rules/rule.js';
import { whyUnrunnable } from '../rules/runnable.js';
import { ANY } from '../terms/ids.js';
import { RDF_NS } from '../terms/namespaces.js';
import { NamedNode } from '../terms/term.js';
import { compareValues, isWellFormed, numberOf, sameValue } from '../terms/values.js';
import type { Hint } from './absence.js';
import type { Failure } from './closest.js';
import { difference } from './lookalikes.js';
import type { Names } from './names.js';
import { reasonFor } from './proof.js';

const TYPE = new NamedNode(`${RDF_NS}type`);
const ORDERINGS = ['lessThan', 'greaterThan', 'le', 'ge'];
const ARITHMETIC = ['sum', 'addOne', 'difference', 'product', 'quotient', 'min', 'max'];

/** What the rules themselves say about a missing triple, and why a builtin fails. */
export class RuleHints {
  private running: Set<TriplePattern> | undefined;
  private constructs: readonly IgnoredConstruct[] | undefined;

  constructor(
    private readonly prover: Prover,
    private readonly names: Names,
  ) {}

  /** For a forward rule's pattern: the backward conclusion that would match it. */
  backwardOnly(pattern: Pattern): Hint[] {
    const { evidence } = this.prover;
    if (evidence.open('forward', pattern).next()) return [];
    const [found] = triplesOf(evidence.open('backward', pattern));
    if (!found) return [];
    const triple = evidence.dictionary.triple(...found);
    const supplier = this.names.rule(writtenRule(evidence.answer(found)!.rule));
    const message =
      `${this.names.triple(triple)} holds, but only by the backward ${supplier.replace(/^(the|an) /, '')}, which forward ` +
      'rules do not see: let both run the same way, or use materialize mode';
    return [{ code: 'backward-only', message, triple }];
  }

  /** The rules that would conclude the goal if they ran, and if none does, those that conclude something like it. */
  aboutHeads(goal: RDF.BaseQuad, hasRules: boolean): Hint[] {
    const { graph, evidence } = this.prover;
    const { builtins, options } = graph.binding.book;
    const { names } = this;
    const wanted = [goal.subject, goal.predicate, goal.object];
    const clashes = (node: RuleNode, at: number): node is RDF.Term =>
      node.termType !== 'Variable' &&
      node.termType !== 'Functor' &&
      wanted[at].termType !== 'Variable' &&
      !sameValue(node, wanted[at]);
    this.running ??= new Set(evidence.index.rules.flatMap(({ placed }) => headsOf(placed).map(([, head]) => head)));

    const hints: Hint[] = [];
    for (const root of graph.rules) {
      for (const [rule, head] of root.ruleSet ? [] : allHeadsOf(root)) {
        const how = nodesOf(head).flatMap((node, at) =>
          clashes(node, at) ? [difference(wanted[at], node, names)] : [],
        );
        if (how.length === 0 && !this.running.has(head)) {
          const why = whyUnrunnable(root, builtins, options.mode ?? 'hybrid')?.message;
          const reason = why ?? 'forward mode ignores a backward rule in a head';
          hints.push({
            code: 'skipped-rule',
            message: `${names.rule(rule)} could conclude it, but does not run: ${reason}`,
          });
        } else if (how.length > 0 && !hasRules && how.every(Boolean)) {
          const [subject, predicate, object] = nodesOf(head).map((node) =>
            node.termType === 'Functor' ? `${node.name}(…)` : names.term(node),
          );
          const message = `${names.rule(rule)} concludes (${subject} ${predicate} ${object}), but ${how[0]!.text}`;
          hints.push({ code: 'similar-head', message });
        }
      }
    }
    return hints;
  }

  /** What the data says about the goal's property or class in words that this reasoner has no rules for. */
  ignored({ predicate, object }: RDF.BaseQuad): Hint[] {
    const { graph } = this.prover;
    const term = predicate.equals(TYPE) ? object : predicate;
    if (term.termType === 'Variable') return [];
    return (this.constructs ??= ignoredConstructs(graph)).flatMap(({ construct, handledBy }): Hint[] => {
      const patterns = [
        [term, construct, null],
        [null, construct, term],
        [term, TYPE, construct],
      ] as const;
      const [triple] = graph
        .statedGraphs()
        .flatMap((stated) => patterns.flatMap(([s, p, o]) => stated.find(s, p, o).next().value ?? []));
      if (!triple) return [];
      const advice = handledBy.length > 0 ? `: use ${handledBy.join(' or ')}` : ', as do all the built-in ones';
      const message = `there is ${this.names.triple(triple)}, but this reasoner ignores ${this.names.term(construct)}${advice}`;
      return [{ code: 'ignored-construct', message, triple }];
    });
  }

  aboutCall(call: Call, result: BuiltinResult, { terms, gave }: Failure): Hint[] {
    const { names, prover } = this;
    const { dictionary } = prover.evidence;
    const { name, args, found } = result;
    if (gave) {
      if (call.builtin.fresh) return [{ code: 'other-result', message: `${name} makes a new node, never this one` }];
      return call.outputs.flatMap((position): Hint[] => {
        const [wanted, given] = [args[position], dictionary.term(gave[position])];
        if (wanted.termType === 'Variable' || sameValue(wanted, given)) return [];
        const how = difference(wanted, given, names);
        const message = `${name} gives ${names.term(given)}, not ${names.term(wanted)}`;
        return [how ? { code: how.code, message: `${message}: ${how.text}` } : { code: 'other-result', message }];
      });
    }
    if (name === 'noValue' && found.length > 0) {
      const triple = found[found.length - 1];
      const fact = prover.find(triple);
      const reason = fact ? `, ${reasonFor(prover.best(fact), names)}` : '';
      return [{ code: 'blocked', message: `noValue found ${names.triple(triple)}${reason}`, triple }];
    }

    const positions = [...args.keys()].filter((position) => !call.outputs.includes(position));
    const unbound = positions.find((position) => terms[position] === ANY && isVariable(call.args[position]));
    if (unbound !== undefined && !call.builtin.takesUnbound) {
      const message = `${names.term(args[unbound])} has no value when ${name} runs: no clause before it binds it`;
      return [{ code: 'unbound', message }];
    }
    const inputs = positions.map((position) => args[position]);
    const how = name === 'equal' && difference(inputs[1], inputs[0], names);
    if (how)
      return [{ code: how.code, message: `${names.term(inputs[0])} is not ${names.term(inputs[1])}: ${how.text}` }];
    const isOrdering = ORDERINGS.includes(name) && compareValues(inputs[0], inputs[1]) === undefined;
    return isOrdering || ARITHMETIC.includes(name) ? this.aboutOperands(name, inputs) : [];
  }

  private aboutOperands(name: string, inputs: readonly RDF.Term[]): Hint[] {
    const { names } = this;
    const kind = (term: RDF.Term): string => {
      if (term.termType !== 'Literal') return 'no literal';
      return `${isWellFormed(term) ? 'of type' : 'no valid'} ${names.term(term.datatype)}`;
    };
    const odd = inputs.filter((term) => !numberOf(term));
    if (odd.length === 0) return [];
    const culprits = odd.map((term) => `${names.term(term)} is ${kind(term)}`).join(', and ');
    const needs = ARITHMETIC.includes(name)
      ? 'takes numbers'
      : 'compares a number with a number, or a time with a time';
    return [{ code: 'not-comparable', message: `${culprits}, but ${name} ${needs}` }];
  }
}

function headsOf(rule: Rule): [Rule, TriplePattern][] {
  return rule.head.flatMap((clause): [Rule, TriplePattern][] => (clause.kind === 'pattern' ? [[rule, clause]] : []));
}

function allHeadsOf(rule: Rule): [Rule, TriplePattern][] {
  return [...headsOf(rule), ...rule.head.flatMap((clause) => (clause.kind === 'rule' ? allHeadsOf(clause) : []))];
}
