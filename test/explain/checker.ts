// Replays proofs and why-not answers against the rules' syntax trees. It shares only the builtins and the equality of
// values with the product.
import assert from 'node:assert/strict';
import { standardBuiltins } from '../../src/builtins/standard.js';
import { formatTriple, functorValue, tripleKey } from '../../src/terms/format.js';
import { FunctorValue } from '../../src/terms/term.js';
import { matches } from '../support/reference.js';

const termsOf = ({ subject, predicate, object }) => [subject, predicate, object];
const same = (a, b) => matches({ subject: a }, b);
const sameRule = (a, b) =>
  a.span.line === b.span.line && a.span.column === b.span.column && a.span.file === b.span.file;

/** Extends `bindings` so that the node is the term, and says whether it could. A variable in the term matches all. */
function unify(node, term, bindings) {
  if (term.termType === 'Variable') return true;
  if (node.termType === 'Functor') {
    if (!(term instanceof FunctorValue) || term.name !== node.name || term.args.length !== node.args.length)
      return false;
    return node.args.every((arg, at) => unify(arg, term.args[at], bindings));
  }
  if (node.termType !== 'Variable') return same(node, term);
  if (!bindings.has(node.value)) bindings.set(node.value, term);
  return same(bindings.get(node.value), term);
}

function valueOf(node, bindings) {
  if (node.termType !== 'Functor') return node.termType === 'Variable' ? bindings.get(node.value) : node;
  const args = node.args.map((arg) => valueOf(arg, bindings));
  return args.includes(undefined) ? undefined : functorValue(node.name, args);
}

/** Whether a call passes among these facts. It binds its outputs. */
function passes({ name, args }, bindings, facts) {
  const builtin = standardBuiltins.get(name);
  const outputs = builtin.outputs?.(args.length) ?? [];
  const values = args.map((arg, at) => (outputs.includes(at) ? undefined : valueOf(arg, bindings)));
  const find = (...pattern) => facts.filter((fact) => matches(fact, ...pattern));
  const context = { find, contains: (...pattern) => find(...pattern).length > 0 };
  return builtin.body(values, context) && outputs.every((at) => unify(args[at], values[at], bindings));
}

/** The rules must be a top-level one and each nested in the one before. Gives them as they were parsed. */
function checkNesting(nesting, rules) {
  let choices = rules;
  return nesting.map((claimed) => {
    const rule = choices.find((choice) => sameRule(choice, claimed));
    assert(rule, 'the rule is not in force there');
    choices = rule.head.filter(({ kind }) => kind === 'rule');
    return rule;
  });
}

function checkRuleStep({ triple, match, premises }, { rules, factsFor, takesTurns }) {
  const levels = [];
  for (let level = match; level; level = level.generatedBy) levels.unshift(level);
  const nesting = checkNesting(
    levels.map(({ rule }) => rule),
    rules,
  );
  assert.deepEqual(
    premises.map((premise) => tripleKey(premise.triple)),
    levels.flatMap((level) => level.matches.map(tripleKey)),
  );
  const bindings = new Map();
  nesting.forEach(({ body }, depth) => {
    const level = levels[depth];
    const [patterns, calls] = ['pattern', 'call'].map((kind) => body.filter((clause) => clause.kind === kind));
    assert.equal(level.matches.length, patterns.length);
    patterns.forEach((pattern, at) => {
      const found = termsOf(level.matches[at]);
      assert(
        termsOf(pattern).every((node, position) => unify(node, found[position], bindings)),
        'a premise does not match',
      );
    });
    assert.deepEqual(
      level.calls.map(({ name }) => name),
      calls.map(({ name }) => name),
    );
    calls.forEach((call, at) => {
      const { args, absent, outdated } = level.calls[at];
      // On a cycle through negation a guard is tested in its rule's turn, and may fail by the end.
      assert(
        passes(call, bindings, factsFor(nesting[depth])) ? !outdated : takesTurns,
        `${call.name} does not do as the proof says`,
      );
      assert(
        call.args.every((arg, position) => unify(arg, args[position], new Map(bindings))),
        'wrong arguments',
      );
      if (call.name === 'noValue' && !outdated) assert.equal(absent.length, 1);
    });
  });
  for (const [name, term] of match.bindings) assert(same(bindings.get(name), term), `?${name} is bound wrongly`);
  const concludes = (head) =>
    head.kind === 'pattern' && termsOf(head).every((node, at) => valueOf(node, bindings)?.equals(termsOf(triple)[at]));
  assert(nesting.at(-1).head.some(concludes), 'the rule does not conclude it');
}

function checkEqualityStep({ triple, premises }, { equality }) {
  const [from, to] = [termsOf(premises[0].triple), termsOf(triple)];
  const [a, predicate, b] = termsOf(premises.at(-1).triple);
  assert(predicate.equals(equality), 'the last premise is no equality');
  if (premises.length === 1) return assert([b, predicate, a].every((term, at) => term.equals(to[at])));
  const changed = [0, 1, 2].filter((at) => !from[at].equals(to[at]));
  assert.equal(changed.length, 1);
  const [before, after] = [from[changed[0]], to[changed[0]]];
  assert(
    (before.equals(a) && after.equals(b)) || (before.equals(b) && after.equals(a)),
    'the terms are not said equal',
  );
}

/**
 * Throws unless each step follows from its premises, and none from itself.
 * @param world `rules`; `data`, the asserted triples; `factsFor(rule)`, all that its builtins see; the predicate `equality`.
 */
export function checkProof(proof, world) {
  const asserted = new Set(world.data.map(tripleKey));
  const done = new Set();
  const check = (step, above) => {
    const key = tripleKey(step.triple);
    assert(!above.includes(key), `${formatTriple(step.triple)} rests on itself`);
    if (done.has(step)) return;
    if (step.kind === 'rule') checkRuleStep(step, world);
    else if (step.kind === 'equality') checkEqualityStep(step, world);
    else assert(step.kind === 'asserted' && asserted.has(key), `${formatTriple(step.triple)} is not ${step.kind}`);
    for (const premise of step.premises) check(premise, [...above, key]);
    done.add(step);
  };
  check(proof, []);
}

/**
 * Throws unless, at every level, each attempt is a match of a rule for the goal in which the clauses marked as matched do
 * match, and those marked as failed do fail.
 * @param factsFor The triples that a rule can see.
 */
export function checkAbsence({ goal, attempts }, { rules, factsFor }) {
  for (const { rule, generatedBy, clauses, failed, because } of attempts) {
    const nesting = checkNesting([rule, ...generatedBy].reverse(), rules);
    const body = nesting.flatMap((owner) => owner.body.map((clause) => ({ clause, facts: factsFor(owner) })));
    assert.equal(clauses.length, body.length);
    assert(
      failed && failed === clauses.find(({ status }) => status === 'failed'),
      'it blames no clause, or a later one',
    );
    const bindings = new Map();
    clauses.forEach(({ status, pattern, call }, at) => {
      const { clause, facts } = body[at];
      const [written, shown] = call ? [clause.args, call.args] : [termsOf(clause), termsOf(pattern)];
      assert(
        written.every((node, position) => unify(node, shown[position], bindings)),
        'the values disagree',
      );
      if (status === 'untried') return;
      const holds = call
        ? passes(call, new Map(), facts)
        : facts.some((fact) => {
            const own = new Map();
            return shown.every((term, position) => unify(asNode(term), termsOf(fact)[position], own));
          });
      assert.equal(holds, status === 'matched', `clause ${at} is marked ${status}`);
    });
    const fits = (head, own = new Map(bindings)) =>
      head.kind === 'pattern' && termsOf(head).every((node, at) => unify(node, termsOf(goal)[at], own));
    assert(
      nesting.at(-1).head.some((head) => fits(head)),
      'the match would not conclude the goal',
    );
    if (because) checkAbsence(because, { rules, factsFor });
  }
}

/** Throws unless each rule with a head that fits the goal has an attempt. */
export function checkCoverage({ goal, attempts }, rules) {
  for (const rule of rules) {
    const fits = (head, own = new Map()) =>
      head.kind === 'pattern' && termsOf(head).every((node, at) => unify(node, termsOf(goal)[at], own));
    if (rule.head.some((head) => fits(head)))
      assert(
        attempts.some((attempt) => sameRule(attempt.rule, rule)),
        'a rule is left out',
      );
    checkCoverage(
      { goal, attempts },
      rule.head.filter(({ kind }) => kind === 'rule'),
    );
  }
}

const asNode = (term) =>
  term instanceof FunctorValue ? { termType: 'Functor', name: term.name, args: term.args.map(asNode) } : term;
