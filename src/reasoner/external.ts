import { PonensError } from '../terms/errors.js';
import type { PreprocessingHook, ReasonerOptions } from './options.js';
import { GenericRuleReasoner } from './rule-reasoner.js';

/**
 * Puts a reasoner from outside behind the usual API. `engine.run` gets the schema and the data, and returns what follows
 * from them, with or without the triples that it was given. It runs again after each change, or each that
 * `engine.affectedBy` lets through, so a delete takes conclusions away as well.
 *
 * @example externalReasoner({ name: 'mine', run: (data) => myEngine.closure([...data]) }).bind(data)
 */
export function externalReasoner(engine: PreprocessingHook, options: ReasonerOptions = {}): GenericRuleReasoner {
  if (typeof engine?.name !== 'string' || typeof engine.run !== 'function') {
    throw new PonensError('bad-argument', 'an external reasoner needs a name and a run function');
  }
  return new GenericRuleReasoner([], { ...options, hooks: [...(options.hooks ?? []), engine] });
}
