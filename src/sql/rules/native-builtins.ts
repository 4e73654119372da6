import { OWL_NS, RDF_NS, RDFS_NS, XSD_NS } from '../../terms/namespaces.js';
import { DATATYPES } from '../../terms/xsd/datatypes.js';
import type { Dialect } from '../store/dialect.js';
import { BY_VALUE, KIND, typePrefix } from '../store/encoding.js';
import type { Bind, Evaluation, Evaluator } from './body.js';
import { type Call, Unexpressible } from './flatten.js';
import { constantOperand, hasKind, lexicalOf, type Operand, plainOperand, valued } from './operand.js';
import { regexEvaluation } from './regex.js';
import { equality, kindTest } from './term-tests.js';
import { literal, namedNode } from '../../terms/term.js';

export type Operator = '+' | '-' | '*' | '/';

export const xsd = (name: string): string => typePrefix(XSD_NS + name);
export const NUMBER_KEYS = ['=n', '=f', '=d'];

const OPERATORS: Record<string, Operator> = { sum: '+', addOne: '+', difference: '-', product: '*', quotient: '/' };
const COMPARISONS: Record<string, string> = { lessThan: '<', le: '<=', greaterThan: '>', ge: '>=' };
const ONE = literal('1', namedNode(`${XSD_NS}int`));
/** The least and the greatest value of each integer type. */
const INTEGER_TYPES: Record<string, readonly [bigint?, bigint?]> = {
  integer: [],
  nonNegativeInteger: [0n],
  positiveInteger: [1n],
  nonPositiveInteger: [undefined, 0n],
  negativeInteger: [undefined, -1n],
  ...Object.fromEntries(
    Object.entries({ Byte: 8n, Short: 16n, Int: 32n, Long: 64n }).flatMap(([name, bits]) => [
      [name.toLowerCase(), [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n]],
      [`unsigned${name}`, [0n, 2n ** bits - 1n]],
    ]),
  ),
};

/**
 * The standard builtins in the database's own SQL, for any client. Where a value is beyond what the database can work
 * out exactly, the query fails: it never gives another answer than the engine in memory would.
 */
export abstract class NativeBuiltins implements Evaluator {
  abstract readonly definitions: readonly string[];

  constructor(readonly dialect: Dialect) {}

  /** As `compareValues`: -1, 0, 1 or NULL. */
  protected abstract compare(a: Operand, b: Operand): string;

  /** The text of the resulting literal, or NULL. */
  protected abstract calculate(operator: Operator, a: Operand, b: Operand): string;

  evaluate(call: Call, inputs: readonly Operand[], bind: Bind): Evaluation {
    const { dialect } = this;
    const name = call.standard ?? '';
    const [first = constantOperand(dialect, ONE), second = constantOperand(dialect, ONE)] = inputs;
    const [a, b] = [first, second].map((input) => valued(dialect, input));
    const test =
      kindTest(dialect, call, inputs) ??
      equality(dialect, call, inputs, () => `${name === 'equal' ? '' : 'NOT '}${this.equalLiterals(a, b)}`);
    if (test) return { conditions: [test] };
    if (Object.hasOwn(COMPARISONS, name)) return { conditions: [`${this.compare(a, b)} ${COMPARISONS[name]} 0`] };
    if (Object.hasOwn(OPERATORS, name)) {
      const text = bind(this.calculate(OPERATORS[name], a, b));
      return { conditions: [`${text} IS NOT NULL`], outputs: [{ key: this.keyOfNumber(text), text }] };
    }
    switch (name) {
      case 'min':
      case 'max': {
        // Unlike the comparisons, these two go by IEEE 754, where NaN has no order and the zeros are equal.
        const unordered = `substr(${a.key}, 3) = 'NaN' OR (substr(${a.key}, 3) = '0.0' AND substr(${b.key}, 3) = '-0.0')`;
        const greater = bind(`CASE WHEN ${this.compare(a, b)} = 1 AND NOT (${unordered}) THEN 'y' ELSE 'n' END`);
        const [ifGreater, otherwise] = name === 'max' ? [first, second] : [second, first];
        const either = (part: 'key' | 'text'): string =>
          bind(`CASE ${greater} WHEN 'y' THEN ${ifGreater[part]} ELSE ${otherwise[part]} END`);
        const conditions = [a, b].map(({ key }) => dialect.startsWith(key, ...NUMBER_KEYS));
        return { conditions, outputs: [{ key: either('key'), text: either('text') }] };
      }
      case 'strConcat':
      case 'uriConcat': {
        const text = bind(
          [name === 'strConcat' ? `'"'` : `'<'`, ...inputs.map((input) => this.lexical(input))].join(' || '),
        );
        return { conditions: [], outputs: [plainOperand(text)] };
      }
      case 'regex':
        return regexEvaluation(dialect, call, first, second.constant, bind);
      case 'isDType':
      case 'notDType':
        return { conditions: [`${name === 'isDType' ? '' : 'NOT '}${this.hasDatatype(a, second)}`] };
      default:
        throw new Unexpressible(
          `${call.builtin.name} has no counterpart in ${dialect.name === 'sqlite' ? 'a SQLite view' : 'PostgreSQL'}`,
        );
    }
  }

  private lexical(operand: Operand): string {
    const { dialect } = this;
    const { constant, text } = operand;
    if (constant && constant.termType !== 'Quad')
      return `substr(${constantOperand(dialect, literal(constant.value)).text}, 2)`;
    const refuse = dialect.fail(`'SQL cannot take the text of a triple term'`);
    return `CASE WHEN ${hasKind(dialect, operand, KIND.triple)} THEN ${refuse} ELSE ${lexicalOf(dialect, text)} END`;
  }

  private keyOfNumber(text: string): string {
    const { dialect } = this;
    const lexical = `substr(${text}, ${dialect.position(text, "' '")} + 1)`;
    return `CASE WHEN ${dialect.startsWith(text, xsd('double'))} THEN '=d' || ${lexical}
      WHEN ${dialect.startsWith(text, xsd('decimal'))} THEN '=n' || rtrim(rtrim(${lexical}, '0'), '.') ELSE '=n' || ${lexical} END`;
  }

  private equalLiterals(a: Operand, b: Operand): string {
    const { dialect } = this;
    const both = (...prefixes: string[]): string =>
      [a, b].map(({ key }) => dialect.startsWith(key, ...prefixes)).join(' AND ');
    const squeezed = ({ key }: Operand): string =>
      [' ', '\t', '\n', '\r'].reduce(
        (text, space) => `replace(${text}, ${dialect.text(space)}, '')`,
        lexicalOf(dialect, key),
      );
    const rational = typePrefix(`${OWL_NS}rational`);
    // These have equal values under different keys, which only a parser of the type can tell.
    const doubtful = [
      `${both(`^${XSD_NS}`)} AND ${squeezed(a)} = ${squeezed(b)}`,
      `${both(xsd('hexBinary'))} AND upper(${squeezed(a)}) = upper(${squeezed(b)})`,
      both(...['duration', 'dayTimeDuration', 'yearMonthDuration'].map(xsd)),
      both(rational, ...NUMBER_KEYS),
    ];
    const refuse = dialect.fail(`'SQL cannot tell whether these are equal: ' || ${a.text} || ' and ' || ${b.text}`);
    return `(CASE WHEN ${both(...NUMBER_KEYS, '=t')} THEN coalesce(${this.compare(a, b)} = 0, false) WHEN ${a.key} = ${b.key} THEN true
      WHEN (${doubtful.join(') OR (')}) THEN ${refuse} = '' ELSE false END)`;
  }

  private hasDatatype(term: Operand, { constant }: Operand): string {
    const { dialect } = this;
    if (!constant) throw new Unexpressible('the datatype of isDType or notDType must be a constant');
    if (constant.termType !== 'NamedNode') return '(1 = 0)';
    const { key, text } = term;
    const iri = constant.value;
    const name = iri.startsWith(XSD_NS) ? iri.slice(XSD_NS.length) : '';
    if (name === 'decimal') return `(${dialect.startsWith(key, '=n')})`;
    if (Object.hasOwn(INTEGER_TYPES, name)) {
      const within = INTEGER_TYPES[name].flatMap((bound, at) => {
        if (bound === undefined) return [];
        const limit = constantOperand(dialect, literal(`${bound}`, namedNode(`${XSD_NS}integer`)));
        return [`${this.compare(term, limit)} ${at === 0 ? '>=' : '<='} 0`];
      });
      const tests = [
        dialect.startsWith(key, '=n'),
        `${dialect.position(lexicalOf(dialect, text), "'.'")} = 0`,
        ...within,
      ];
      return `(${tests.join(' AND ')})`;
    }
    if (name === 'dateTime' || name === 'dateTimeStamp')
      return `(${dialect.startsWith(key, name === 'dateTime' ? '=tT' : '=tTZ')})`;
    if (name === 'string') {
      const derived = [...DATATYPES].filter(([type, { primitive }]) => primitive === 'string' && type !== iri);
      const doubtful = dialect.startsWith(key, ...derived.map(([type]) => typePrefix(type)));
      const refuse = dialect.fail(`'SQL cannot tell whether this is a well-formed string: ' || ${text}`);
      const unfit = ['\x010000', '\x01d', '\ufffe', '\uffff'].map(
        (bad) => `${dialect.position(key, dialect.text(bad))} = 0`,
      );
      return `(CASE WHEN ${doubtful} THEN ${refuse} = '' ELSE ${dialect.startsWith(key, '"')} AND ${unfit.join(' AND ')} END)`;
    }
    const own = `substr(${text}, 1, length(${dialect.text(typePrefix(iri))})) = ${dialect.text(typePrefix(iri))}`;
    if (DATATYPES.get(iri)?.key) return `(${dialect.startsWith(key, BY_VALUE)} AND ${own})`;
    if (!DATATYPES.has(iri) && !iri.startsWith(RDF_NS) && iri !== `${RDFS_NS}Literal`) return `(${own})`;
    throw new Unexpressible(`SQL cannot tell whether a literal is a well-formed <${iri}>`);
  }
}
