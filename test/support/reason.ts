import { expect } from 'vitest';
import { GenericRuleReasoner, MemoryGraph } from '../../src/index.js';
import { named, triples, words } from './words.js';

/** Rule text in which `:name` is short for `eg:name`. */
export const ruleText = (text) => text.replace(/(?<=[\s(,]):(?=\w)/g, 'eg:');

/** An InfGraph of short rule text over data in words. A warning fails the test, unless `onWarning` is given. */
export function reason(rules, data = '', options = {}) {
  const reasoner = new GenericRuleReasoner(ruleText(rules), {
    onWarning: ({ message }) => expect.fail(message),
    ...options,
  });
  return reasoner.bind(new MemoryGraph(triples(data)));
}

/** The matches of a pattern in words, with `*` for any term. */
export const ask = (graph, pattern) =>
  words(graph.find(...pattern.split(' ').map((word) => (word === '*' ? null : named(word)))));

export const inferred = (inf) => words([...inf].filter((triple) => !inf.isAsserted(triple)));

export const add = (graph, text) => graph.addAll(triples(text));
export const remove = (graph, text) => graph.deleteAll(triples(text));

export const chain = (length, predicate) =>
  Array.from({ length }, (_, index) => `n${index} ${predicate} n${index + 1}`).join();

export const failure = (code, message) =>
  expect.objectContaining({ code, ...(message && { message: expect.stringMatching(message) }) });
