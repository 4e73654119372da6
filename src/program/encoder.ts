import type { Builtin } from '../builtins/builtin.js';
import {
  type BodyClause,
  type BuiltinCall,
  type HeadClause,
  type Rule,
  type RuleNode,
  variablesIn,
  nodesOf,
} from '../rules/rule.js';
import type { Footprint } from '../rules/signature.js';
import type { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';
import { PRIVATE_NS } from '../terms/namespaces.js';
import { NamedNode } from '../terms/term.js';
import {
  atom,
  type Atom,
  binds,
  type Call,
  type EncodedRule,
  isAtom,
  isVariable,
  type Operand,
  type Pattern,
  type Step,
  type Template,
} from './encoded-rule.js';
import { packCall, unpackCall } from './functors.js';
import { transitiveShape } from './transitive.js';

/** A private IRI that the engine keeps for itself. */
export function engineTerm(dictionary: Dictionary, name: string): TermId {
  return dictionary.adopt(new NamedNode(`${PRIVATE_NS}engine/${name}`));
}

/** A top-level rule as it is to run: `rule` may be `source` turned round or flattened. */
export interface Placement {
  readonly rule: Rule;
  readonly source: Rule;
  readonly publicOnly: boolean;
}

/** A top-level rule in ids. */
export interface Encoding {
  readonly rules: readonly EncodedRule[];
  /** Its nested rules, at every depth. */
  readonly templates: readonly Template[];
}

/** Turns rules into `EncodedRule`s over one dictionary. */
export class Encoder {
  private count = 0;
  /** Rules name the same few IRIs over and over, and V8 has hashed their text already. */
  private readonly iris = new Map<string, TermId>();

  constructor(
    readonly dictionary: Dictionary,
    readonly builtins: { get(name: string): Builtin | undefined },
  ) {}

  encode(placement: Placement): Encoding {
    const templates: Template[] = [];
    return { rules: new RuleEncoder(this, placement, templates, placement.rule, NONE).encode(), templates };
  }

  constant(node: RuleNode): TermId {
    const { dictionary, iris } = this;
    if (node.termType === 'Functor')
      return dictionary.functor(
        node.name,
        node.args.map((arg) => this.constant(arg)),
      );
    if (node.termType !== 'NamedNode') return dictionary.intern(node);
    let id = iris.get(node.value);
    if (id === undefined) iris.set(node.value, (id = dictionary.intern(node)));
    return id;
  }

  nextId(): number {
    return this.count++;
  }
}

const NONE: readonly never[] = [];

class RuleEncoder {
  private readonly variables: string[];
  private readonly body: Step[] = [];
  private readonly head: Step[] = [];
  private reads: readonly Pattern[] = NONE;
  private writes: readonly Pattern[] = NONE;

  constructor(
    private readonly encoder: Encoder,
    private readonly placement: Placement,
    private readonly templates: Template[],
    private readonly rule: Rule,
    private readonly captured: readonly string[],
  ) {
    this.variables = captured.slice();
  }

  /** One rule, or for a backward rule one for each head. */
  encode(): EncodedRule[] {
    const { rule, placement } = this;
    const { body, head } = rule;
    // Going forward, a builtin sees the bindings of every pattern, wherever that stands.
    const callsLast = rule.direction === 'forward';
    for (let at = 0; at < body.length; at++) if (!callsLast || body[at].kind !== 'call') this.addToBody(body[at], at);
    for (let at = 0; at < body.length; at++) if (callsLast && body[at].kind === 'call') this.addToBody(body[at], at);
    for (let at = 0; at < head.length; at++) this.addToHead(head[at], at);

    const encoded: EncodedRule = {
      id: this.encoder.nextId(),
      source: rule === placement.rule ? placement.source : rule,
      placed: rule,
      root: placement.source,
      direction: rule.direction,
      // Copies, since an array that was pushed to has room for many more.
      variables: this.variables.slice(),
      captured: NONE,
      body: this.body.slice(),
      head: this.head.slice(),
      reads: this.reads,
      writes: this.writes,
      publicOnly: placement.publicOnly,
      closure: undefined,
      isMemory: false,
    };
    if (this.head.length + this.body.length === 0) return [];
    if (rule.direction === 'forward') return [this.withoutGuardedTransitivity(encoded)];
    if (this.head.length === 1 && isAtom(this.head[0])) return [encoded];
    return this.head.filter(isAtom).map((head) => ({
      ...encoded,
      head: [head],
      body: this.body.filter((step) => isAtom(step) || step.role !== 'build' || step.clause === head.clause),
    }));
  }

  private addToBody(clause: BodyClause, index: number): void {
    if (clause.kind === 'call') return void this.body.push(this.call(clause, index));
    const unpacking: Call[] = [];
    const subject = this.matched(clause.subject, index, unpacking);
    const predicate = this.matched(clause.predicate, index, unpacking);
    this.body.push(atom(subject, predicate, this.matched(clause.object, index, unpacking), index));
    if (unpacking.length > 0) this.body.push(...unpacking);
  }

  private addToHead(clause: HeadClause, index: number): void {
    if (clause.kind === 'rule') return void this.head.push(this.nest(clause, index));
    if (clause.kind === 'call') return this.addAction(clause, index);
    const subject = this.built(clause.subject, index, 'build');
    const predicate = this.built(clause.predicate, index, 'build');
    this.head.push(atom(subject, predicate, this.built(clause.object, index, 'build'), index));
  }

  /** A pure builtin that adds no triples, such as `table`, does nothing in a head. */
  private addAction(clause: BuiltinCall, index: number): void {
    const { pure, writes } = this.encoder.builtins.get(clause.name)!;
    if (!pure || writes) this.head.push(this.call(clause, index, 'build'));
  }

  private call({ name, args }: BuiltinCall, clause: number, role?: 'build'): Call {
    const builtin = this.encoder.builtins.get(name)!;
    const operands = args.map((arg) => this.built(arg, clause, role));
    if (builtin.reads) this.reads = this.reads.concat(builtin.reads(args).map((nodes) => this.footprint(nodes)));
    if (role && builtin.writes)
      this.writes = this.writes.concat(builtin.writes(args).map((nodes) => this.footprint(nodes)));
    if (role && builtin.destructive) {
      const named = (index: number): boolean =>
        args.some((arg) => arg.termType !== 'Literal' || Number(arg.value) === index);
      this.writes = this.writes.concat(
        this.body
          .filter(isAtom)
          .filter((step) => named(step.clause))
          .map((step) => step.terms),
      );
    }
    return {
      kind: 'call',
      builtin,
      args: operands,
      outputs: role ? [] : (builtin.outputs?.(args.length) ?? []),
      clause,
    };
  }

  private footprint(nodes: Footprint): Pattern {
    const operand = (node: RuleNode | undefined): Operand =>
      node && variablesIn([node]).length === 0 ? this.encoder.constant(node) : ~0;
    return [operand(nodes[0]), operand(nodes[1]), operand(nodes[2])];
  }

  private matched(node: RuleNode, clause: number, unpacking: Call[]): Operand {
    if (node.termType !== 'Functor' || variablesIn(node.args).length === 0) return this.simple(node);
    const value = this.freshVariable();
    const inner: Call[] = [];
    const parts = node.args.map((arg) => this.matched(arg, clause, inner));
    unpacking.push(unpackCall(node.name, value, parts, clause), ...inner);
    return value;
  }

  private built(node: RuleNode, clause: number, role?: 'build'): Operand {
    if (node.termType !== 'Functor' || variablesIn(node.args).length === 0) return this.simple(node);
    return this.pack(
      node.name,
      node.args.map((arg) => this.built(arg, clause, role)),
      clause,
      role,
    );
  }

  private pack(name: string, parts: readonly Operand[], clause: number, role?: 'build'): Operand {
    const value = this.freshVariable();
    this.body.push(packCall(name, value, parts, clause, role));
    return value;
  }

  private simple(node: RuleNode): Operand {
    if (node.termType !== 'Variable') return this.encoder.constant(node);
    const known = this.variables.indexOf(node.value);
    return ~(known >= 0 ? known : this.variables.push(node.value) - 1);
  }

  /** Its name holds a space, so no rule can mention it. */
  private freshVariable(): Operand {
    return ~(this.variables.push(` ${this.variables.length}`) - 1);
  }

  private nest(nested: Rule, clause: number): Atom {
    const captured = variablesOf(nested, []).filter((name) => {
      const number = this.variables.indexOf(name);
      return number >= 0 && (number < this.captured.length || this.body.some((step) => binds(step, ~number)));
    });
    const rules = new RuleEncoder(this.encoder, this.placement, this.templates, nested, captured).encode();
    return this.installer(
      rules,
      captured.map((name) => ~this.variables.indexOf(name)),
      clause,
    );
  }

  private installer(rules: readonly EncodedRule[], bindings: readonly Operand[], clause: number): Atom {
    const predicate = engineTerm(this.encoder.dictionary, `rule/${this.encoder.nextId()}`);
    this.templates.push({ predicate, rules, arity: bindings.length });
    const rest = bindings.length > 2 ? this.pack('bindings', bindings.slice(1), clause, 'build') : bindings[1];
    return atom(bindings[0] ?? predicate, predicate, rest ?? predicate, clause);
  }

  /** `(?p a ex:Transitive) (?a ?p ?b) (?b ?p ?c) -> (?a ?p ?c)` becomes a rule that installs a bare transitive one. */
  private withoutGuardedTransitivity(rule: EncodedRule): EncodedRule {
    const shape = transitiveShape(rule);
    if (!shape || shape.guards.length === 0) return rule;
    const { first, second, guards, distinctions } = shape;
    const [from, predicate, via] = first.terms;
    const nodes = [from, via, second.terms[2]];
    const known = (operand: Operand): boolean => !isVariable(operand) || ~operand < this.captured.length;
    if (nodes.some(known) || !(known(predicate) || guards.some((guard) => binds(guard, predicate)))) return rule;
    const bare: EncodedRule = {
      ...rule,
      id: this.encoder.nextId(),
      variables: [
        isVariable(predicate) ? this.variables[~predicate] : ' ',
        ...nodes.map((node) => this.variables[~node]),
      ],
      body: [
        atom(~1, ~0, ~2, first.clause),
        atom(~2, ~0, ~3, second.clause),
        ...distinctions.map((call) => ({ ...call, args: call.args.map((arg) => ~(nodes.indexOf(arg) + 1)) })),
      ],
      head: [atom(~1, ~0, ~3, 0)],
    };
    return { ...rule, body: guards, head: [this.installer([bare], [predicate], -1)] };
  }
}

/** Adds to `names` those of a rule's variables that it lacks. */
function variablesOf({ body, head }: Rule, names: string[]): string[] {
  (body as readonly HeadClause[]).concat(head).forEach((clause) => {
    if (clause.kind === 'rule') variablesOf(clause, names);
    else variablesIn(nodesOf(clause)).forEach((name) => names.includes(name) || names.push(name));
  });
  return names;
}
