import type * as RDF from '@rdfjs/types';
import type { Builtin } from '../../builtins/builtin.js';
import { standardBuiltins } from '../../builtins/standard.js';
import type { ReasonerOptions } from '../../reasoner/options.js';
import { parseRules } from '../../reasoner/parse-rules.js';
import { GenericRuleReasoner } from '../../reasoner/rule-reasoner.js';
import { VALIDATION_ON } from '../../reasoner/validation.js';
import { RuleSet } from '../../rules/rule-set.js';
import { pattern, type Rule } from '../../rules/rule.js';
import { PonensError } from '../../terms/errors.js';
import { PRIVATE_NS } from '../../terms/namespaces.js';
import { namedNode } from '../../terms/term.js';
import type { Range } from '../definition.js';
import { Codec } from './codec.js';
import type { EntityClass } from './entity.js';
import type { Objects } from './objects.js';
import type { Schema } from './schema.js';

/** The reasoner's options, with `materialize` as the default mode, and these. */
export interface DatabaseOptions extends ReasonerOptions {
  /** The triples to start from. A `Graph` is used in place, and gets the writes. */
  readonly data?: Iterable<RDF.Quad>;
  /** More rules. As text, they know the schema's prefixes, and can call the actions. */
  readonly rules?: string | Iterable<Rule>;
  /** Subclasses of the generated classes, to make objects of in their place. */
  readonly classes?: readonly EntityClass[];
  /** The functions that rules may call, by name. */
  readonly actions?: object;
  /** Concludes types from domains and ranges, as RDFS does. A value of another class then breaks no range. */
  readonly inferTypes?: boolean;
  /** If false, commits check nothing. `validate` still does. */
  readonly constraints?: boolean;
}

/** Keeps validation rules running, so that a commit only has to look at what they have concluded. */
const KEEP_VALIDATING: Rule = {
  kind: 'rule',
  name: 'validateAtCommit',
  direction: 'forward',
  body: [],
  head: [
    pattern(namedNode(`${PRIVATE_NS}database`), VALIDATION_ON.predicate, { termType: 'Functor', name: 'on', args: [] }),
  ],
};

/** The reasoner of a database. Its actions get their arguments from `objects`, and are dropped if that gives none. */
export function reasonerFor(
  schema: Schema,
  options: DatabaseOptions,
  objects: () => Objects | undefined,
): GenericRuleReasoner {
  const { data, rules = [], classes, actions = {}, inferTypes, constraints = true, ...engine } = options;
  const { definition } = schema;
  const names = new Set([...Object.keys(definition.actions), ...Object.keys(actions)]);
  const declared = new Map(Object.entries(definition.actions));
  const builtins = (engine.builtins ?? standardBuiltins).with(
    ...Array.from(names, (name) => action(name, declared.get(name), actions, objects)),
  );
  const generated = parseRules(definition.rules.join('\n'), { builtins, file: 'the generated rules' });
  const given = typeof rules === 'string' ? parseRules(rules, { builtins, prefixes: definition.prefixes }) : rules;
  const own = [
    ...schema.axioms,
    ...(inferTypes ? schema.typingRules() : []),
    ...(constraints ? [KEEP_VALIDATING] : []),
  ];
  // The generated rules' warnings were given when they were generated.
  const all = new RuleSet(own, definition.prefixes).concat(new RuleSet(generated, generated.prefixes), given);
  return new GenericRuleReasoner(all, { ...engine, mode: engine.mode ?? 'materialize', builtins });
}

function action(
  name: string,
  types: readonly Range[] | undefined,
  actions: object,
  objects: () => Objects | undefined,
): Builtin {
  const run: unknown = Reflect.get(actions, name);
  if (typeof run !== 'function' || run === Reflect.get(Object.prototype, name)) {
    throw new PonensError('missing-action', `the action "${name}" needs a function in the option "actions"`);
  }
  const codecs = types?.map((range) => new Codec(range));
  const untyped = new Codec([]);
  return {
    name,
    arity: types ? [types.length, types.length] : [0, Infinity],
    head(args, context) {
      const terms = [...args];
      context.afterCommit(() => {
        const factory = objects();
        if (factory)
          run.apply(
            actions,
            terms.map((term, at) => term && (codecs?.[at] ?? untyped).decode(term, factory)),
          );
      });
    },
  };
}
