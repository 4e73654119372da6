import type { Arguments, BodyContext } from '../../builtins/builtin.js';
import { ruleLabel } from '../../rules/rule.js';
import { messageOf, PonensError } from '../../terms/errors.js';
import { formatTerm } from '../../terms/format.js';
import { SQLITE } from '../store/dialect.js';
import { parseTerm, storedTerm } from '../store/encoding.js';
import type { Value } from '../store/program.js';
import type { Bind, Evaluation, Evaluator } from './body.js';
import { equality, kindTest } from './term-tests.js';
import type { Call, FlatRule } from './flatten.js';
import type { Operand } from './operand.js';

/** A pure builtin asks the engine for nothing else. */
const CONTEXT = { format: (term) => formatTerm(term) } as BodyContext;

/** For a run in SQLite, which is in this process: any pure builtin, as a function that the database calls. */
export class HostFunctions implements Evaluator {
  static readonly NAME = 'ponens_builtin';
  readonly definitions: readonly string[] = [];
  private readonly calls: Array<{ call: Call; rule: FlatRule }> = [];

  evaluate(call: Call, inputs: readonly Operand[], bind: Bind, rule: FlatRule): Evaluation {
    const known = kindTest(SQLITE, call, inputs);
    if (known) return { conditions: [known] };
    const number = this.calls.push({ call, rule }) - 1;
    const result = `${HostFunctions.NAME}(${[number, ...inputs.map((input) => input.text)].join(', ')})`;
    const passes = `${result} IS NOT NULL`;
    if (call.outputs.length === 0) return { conditions: [equality(SQLITE, call, inputs, () => passes) ?? passes] };
    const value = bind(result);
    const part = (at: number): string => `json_extract(${value}, '$[${at}]')`;
    return {
      conditions: [`${value} IS NOT NULL`],
      outputs: call.outputs.map((_, at) => ({ key: part(2 * at), text: part(2 * at + 1) })),
    };
  }

  /** Gives the key and the text of each output in a JSON array, or null if the call fails. */
  readonly call = (number: Value, ...texts: Value[]): Value => {
    const { call, rule } = this.calls[number as number];
    if (texts.includes(null)) return null;
    let next = 0;
    const args: Arguments = call.isOutput.map((output) => (output ? undefined : parseTerm(texts[next++] as string)));
    try {
      if (!call.builtin.body!(args, CONTEXT)) return null;
    } catch (cause) {
      const code = cause instanceof PonensError && cause.code.endsWith('-limit') ? cause.code : 'builtin-failed';
      const message = `${call.builtin.name} failed in ${ruleLabel(rule.source)}: ${messageOf(cause)}`;
      throw new PonensError(code, message, { ...rule.source.span, cause });
    }
    const outputs = args.filter((_, at) => call.isOutput[at]);
    if (outputs.includes(undefined)) return null;
    return JSON.stringify(
      outputs.map((term) => storedTerm(term!)).flatMap(({ key, spelling }) => [key, spelling ?? key]),
    );
  };
}
