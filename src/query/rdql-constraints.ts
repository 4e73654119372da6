import type { Row } from '../graph/join.js';
import { messageOf } from '../terms/errors.js';
import type { Token } from './rdql-lexer.js';
import type { BinarySyntax, ExpressionSyntax } from './rdql-syntax.js';
import type { RdqlTerms } from './rdql-terms.js';
import { BINARY_OPERATORS, textOf, UNARY_OPERATORS, type Value } from './rdql-values.js';
import { Regex } from './regex.js';

type Evaluate = (row: Row) => Value;
type Apply = (left: Value, row: Row) => Value;

/** Turns constraints into closures over rows whose columns are the given variables. */
export class ConstraintCompiler {
  constructor(
    private readonly terms: RdqlTerms,
    private readonly columns: ReadonlyMap<string, number>,
  ) {}

  compile(syntax: ExpressionSyntax): Evaluate {
    switch (syntax.kind) {
      case 'binary':
        return this.chain(syntax);
      case 'unary': {
        const operand = this.compile(syntax.operand);
        const operators = syntax.operators.map(({ text }) => UNARY_OPERATORS[text]);
        return (row) => operators.reduceRight((value, operator) => operator(value), operand(row));
      }
      case 'null':
        return () => null;
      case 'variable': {
        const { value: name, offset, length } = syntax.token;
        const column = this.columns.get(name);
        if (column !== undefined) return (row) => row[column];
        throw this.terms.source.errorAt(offset, 'unbound-variable', `no pattern binds ?${name}`, undefined, length);
      }
      default: {
        const value = this.terms.constant(syntax);
        return () => value;
      }
    }
  }

  /** `a || b || c …` is as deep as it is long, so it becomes a loop. */
  private chain(syntax: BinarySyntax): Evaluate {
    const steps: Apply[] = [];
    let leftmost: ExpressionSyntax = syntax;
    for (; leftmost.kind === 'binary'; leftmost = leftmost.left) steps.push(this.step(leftmost));
    const first = this.compile(leftmost);
    return (row) => steps.reduceRight((value, step) => step(value, row), first(row));
  }

  private step({ operator, right }: BinarySyntax): Apply {
    if (right.kind !== 'regex') {
      const [apply, evaluate] = [BINARY_OPERATORS[operator.text], this.compile(right)];
      return (left, row) => apply(left, evaluate(row));
    }
    const regex = this.regex(right.token);
    return (left) => {
      const text = textOf(left);
      return text === undefined ? undefined : regex.isIn(text) !== (operator.text === '!~');
    };
  }

  private regex({ value, flags, offset, length }: Token): Regex {
    try {
      return new Regex(value, flags);
    } catch (error) {
      throw this.terms.source.errorAt(offset, 'bad-regex', messageOf(error), undefined, length);
    }
  }
}
