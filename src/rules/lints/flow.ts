import { components } from '../components.js';
import { type BodyClause, type BuiltinCall, type TriplePattern, nodesOf, variablesIn } from '../rule.js';
import { boundBy } from '../runnable.js';
import type { Signatures } from '../signature.js';
import { channelsRead, channelsWritten } from './channels.js';
import { type Scope, patternsIn } from './scopes.js';

/** A directed graph that is built once and then asked for its cycles. */
export class Flow<Vertex> {
  private readonly edges = new Map<Vertex, Vertex[]>();
  private componentOf?: ReadonlyMap<Vertex, readonly Vertex[]>;

  link(from: Vertex, to: Vertex): void {
    if (!this.edges.get(from)?.push(to)) this.edges.set(from, [to]);
  }

  /** The vertex and all that are on a cycle with it. Those all give the same array. */
  cycleOf(vertex: Vertex): readonly Vertex[] {
    this.componentOf ??= new Map(
      components(this.edges.keys(), (from) => this.edges.get(from) ?? []).flatMap((component) =>
        component.map((member) => [member, component] as const),
      ),
    );
    return this.componentOf.get(vertex) ?? [vertex];
  }
}

/** Which rules can feed which: from a rule to the channels of its head, and from a channel to the clauses that read it. */
export function ruleFlow(scopes: readonly Scope[], builtins: Signatures): Flow<Scope | BodyClause | string> {
  const flow = new Flow<Scope | BodyClause | string>();
  for (const scope of scopes) {
    if (scope.parent) flow.link(scope.parent, scope);
    for (const clause of scope.rule.body) {
      for (const channel of channelsRead(clause, builtins)) flow.link(channel, clause);
      flow.link(clause, scope);
    }
    for (const clause of scope.rule.head) {
      if (clause.kind !== 'rule') for (const channel of channelsWritten(clause, builtins)) flow.link(scope, channel);
    }
  }
  return flow;
}

/** Where terms can travel: between variables, through calls and through the positions of channels. */
export class TermFlow {
  private readonly flow = new Flow<string>();
  private readonly numbers: ReadonlyMap<Scope, number>;

  constructor(
    scopes: readonly Scope[],
    private readonly builtins: Signatures,
  ) {
    this.numbers = new Map(scopes.map((scope, number) => [scope, number]));
    for (const scope of scopes) {
      for (const clause of scope.rule.body) {
        if (clause.kind === 'pattern') this.linkPattern(clause, scope, false);
        else this.linkCall(clause, scope);
      }
      for (const pattern of patternsIn(scope.rule.head)) this.linkPattern(pattern, scope, true);
    }
  }

  /** Whether what a call makes can come back as one of the terms that it is made from. */
  feedsItself(call: BuiltinCall, scope: Scope): boolean {
    return this.flow.cycleOf(this.callVertex(call, scope)).length > 1;
  }

  private linkPattern(pattern: TriplePattern, scope: Scope, isWritten: boolean): void {
    const channels = (isWritten ? channelsWritten : channelsRead)(pattern, this.builtins);
    nodesOf(pattern).forEach((node, position) => {
      for (const variable of this.variables(variablesIn([node]), scope)) {
        for (const channel of channels) {
          if (isWritten) this.flow.link(variable, `${position} ${channel}`);
          else this.flow.link(`${position} ${channel}`, variable);
        }
      }
    });
  }

  private linkCall(call: BuiltinCall, scope: Scope): void {
    const matched = variablesIn(patternsIn(scope.rule.body).flatMap(nodesOf));
    // An output that a pattern binds is only compared.
    const outputs = boundBy(call, this.builtins).filter((name) => !matched.includes(name));
    if (outputs.length === 0) return;
    const isFresh = this.builtins.get(call.name)?.fresh;
    const inputs = isFresh
      ? [...matched, ...scope.outer]
      : variablesIn(call.args).filter((name) => !outputs.includes(name));
    const vertex = this.callVertex(call, scope);
    for (const input of this.variables(inputs, scope)) this.flow.link(input, vertex);
    for (const output of this.variables(outputs, scope)) this.flow.link(vertex, output);
  }

  private callVertex(call: BuiltinCall, scope: Scope): string {
    return `call ${this.numbers.get(scope)} ${scope.rule.body.indexOf(call)}`;
  }

  private variables(names: readonly string[], scope: Scope): string[] {
    return names.map((name) => {
      let owner = scope;
      while (owner.outer.has(name)) owner = owner.parent!;
      return `?${name} ${this.numbers.get(owner)}`;
    });
  }
}
