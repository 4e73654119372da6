import { percentDecoded } from '../../io/term-syntax.js';
import { PonensError } from '../../terms/errors.js';
import type { Prefixes } from '../../terms/format.js';
import { ROOT } from '../definition.js';

const IDENTIFIER = /^[\p{ID_Start}_][\p{ID_Continue}]*$/u;
/** All but letters, digits and marks, and the blocks where Unicode still adds some that compilers don't know yet. */
const SEPARATORS =
  /(?:[^\p{L}\p{Nd}\p{Mn}\p{Mc}_]|\P{ID_Continue}|[\u1AB0-\u1CFF\u0870-\u08FF\u0C5C\u0CDC\uA720-\uA7FF\u{10000}-\u{10FFFF}])+/u;

// prettier-ignore
const KEYWORDS = [
  'any', 'arguments', 'await', 'bigint', 'boolean', 'break', 'case', 'catch', 'class', 'const', 'continue', 'debugger',
  'default', 'delete', 'do', 'else', 'enum', 'eval', 'export', 'extends', 'false', 'finally', 'for', 'function', 'if',
  'implements', 'import', 'in', 'instanceof', 'interface', 'let', 'never', 'new', 'null', 'number', 'object', 'package',
  'private', 'protected', 'public', 'return', 'static', 'string', 'super', 'switch', 'symbol', 'this', 'throw', 'true',
  'try', 'typeof', 'undefined', 'unknown', 'var', 'void', 'while', 'with', 'yield',
];

/** What a generated module declares or leans on. */
const NOT_FOR_CLASSES = [ROOT, 'RuleActions', 'Date', 'Object', 'Promise', 'ponens', 'schema', 'createDatabase'];

/** The members of every entity, and those that JavaScript gives a meaning. */
// prettier-ignore
const NOT_FOR_PROPERTIES = [
  'iri', 'term', 'database', 'as', 'equals', 'toJSON', 'then', 'constructor', 'toString', 'toLocaleString', 'valueOf',
  'hasOwnProperty', 'isPrototypeOf', 'propertyIsEnumerable', '__proto__',
];

export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

const capitalized = (word: string): string =>
  word.replace(/^./u, (first) => (SEPARATORS.test(first.toUpperCase()) ? first : first.toUpperCase()));

export function splitName(iri: string): [namespace: string, local: string] {
  const local = /([^#/:]*)[#/]*$/.exec(iri)!;
  return [iri.slice(0, local.index), local[1]];
}

/** The words of a text, joined in camel case. It never starts with two underscores. */
function identifier(text: string): string {
  const words = percentDecoded(text).normalize('NFC').split(SEPARATORS).filter(Boolean);
  const joined = words.map((word, at) => (at === 0 ? word : capitalized(word))).join('');
  return /^\p{ID_Start}/u.test(joined) ? joined : `_${joined.replace(/^_+/, '')}`;
}

/** A name for a function's parameter. */
export function parameterName(text: string): string {
  const name = identifier(text).replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());
  return KEYWORDS.includes(name) ? `${name}_` : name;
}

function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return (value >>> 0).toString(36).padStart(7, '0').slice(-5);
}

/** Gives names to IRIs. The result depends on which IRIs there are, and never on their order. */
export class Namer {
  readonly #sizes = new Map<string, number>();
  readonly #prefixes: Array<readonly [string, string]>;

  /** @param chosen The user's own names, by IRI. */
  constructor(
    iris: Iterable<string>,
    prefixes: Prefixes,
    private readonly chosen: Readonly<Record<string, string>>,
  ) {
    const all = new Set(iris);
    for (const [namespace] of Array.from(all, splitName))
      this.#sizes.set(namespace, (this.#sizes.get(namespace) ?? 0) + 1);
    this.#prefixes = [...prefixes].filter(([name]) => name !== '').sort(([a], [b]) => byText(a, b));
    const stray = Object.keys(chosen).find((iri) => !all.has(iri));
    if (stray) throw new PonensError('bad-name', `a name is given for <${stray}>, which is no class or property here`);
  }

  /** Puts first what has the better claim to a plain name: the larger namespace, then the name that needs no change. */
  readonly byClaim = (a: string, b: string): number => {
    const [[aSpace, aLocal], [bSpace, bLocal]] = [splitName(a), splitName(b)];
    const changes = (local: string): number => Number(identifier(local) !== local);
    return this.#sizes.get(bSpace)! - this.#sizes.get(aSpace)! || changes(aLocal) - changes(bLocal) || byText(a, b);
  };

  classes(iris: readonly string[]): Map<string, string> {
    return this.#assign(iris, [...NOT_FOR_CLASSES, ...KEYWORDS], capitalized);
  }

  properties(iris: readonly string[]): Map<string, string> {
    return this.#assign(iris, NOT_FOR_PROPERTIES, (name) => name);
  }

  #assign(iris: readonly string[], reserved: readonly string[], styled: (name: string) => string): Map<string, string> {
    const names = new Map<string, string>();
    const taken = new Set(reserved);
    const claim = (iri: string, name: string): boolean =>
      taken.size < taken.add(name).size && Boolean(names.set(iri, name));
    const sorted = iris.toSorted(this.byClaim);
    for (const iri of sorted.filter((each) => Object.hasOwn(this.chosen, each))) {
      const name = this.chosen[iri];
      if (IDENTIFIER.test(name) && claim(iri, name)) continue;
      const why = IDENTIFIER.test(name) ? 'it is taken' : 'it is not an identifier';
      throw new PonensError('bad-name', `<${iri}> cannot be named ${JSON.stringify(name)}: ${why}`);
    }
    const plain = (iri: string): string => styled(identifier(splitName(iri)[1]));
    const qualified = (iri: string): string => styled(identifier(`${this.#qualifier(iri)} ${splitName(iri)[1]}`));
    for (const nameOf of [plain, qualified]) for (const iri of sorted) if (!names.has(iri)) claim(iri, nameOf(iri));
    for (const iri of sorted)
      for (let salt = ''; !names.has(iri); salt += ' ') claim(iri, `${plain(iri)}_${hash(iri + salt)}`);
    return names;
  }

  /** The namespace's prefix, or else its last word. */
  #qualifier(iri: string): string {
    const [namespace] = splitName(iri);
    const declared = this.#prefixes.find((prefix) => prefix[1] === namespace);
    const words = namespace.replace(/\.\p{L}+(?=[/#]*$)/u, '').match(/\p{L}[\p{L}\p{Nd}]+/gu);
    return declared?.[0] ?? words?.at(-1) ?? 'ns';
  }
}
