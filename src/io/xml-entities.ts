import { PonensError } from '../terms/errors.js';
import { LIMITS, megabytes } from './limits.js';

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const DEEPEST = 40;

/** A comment, which may hide a declaration, or the declaration of a general entity. */
const DECLARATION = /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|(SYSTEM|PUBLIC))/g;
const CHARACTER_REFERENCE = /&#(?:x([0-9a-fA-F]+)|([0-9]+));/g;
const REFERENCE = /&([^&;\s]+);/g;

/** The entities that a DOCTYPE declares, expanded through one another and within limits. External ones are refused. */
export class XmlEntities {
  /** The replacement text, or undefined for an external entity. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map<string, string>();
  private produced = 0;

  constructor(doctype: string) {
    for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
      if (name === undefined || this.declared.has(name) || PREDEFINED.has(name)) continue;
      this.declared.set(name, (double ?? single)?.replace(CHARACTER_REFERENCE, characterOf));
    }
  }

  /** Defines each entity on a saxes parser's `ENTITIES`. `lengthRead` tells how much of the document has come. */
  install(entities: Record<string, string>, lengthRead: () => number): void {
    for (const name of this.declared.keys()) {
      const get = (): string => this.spend(this.expand(name, []), lengthRead());
      Object.defineProperty(entities, name, { get, configurable: true });
    }
  }

  private spend(text: string, lengthRead: number): string {
    this.produced += text.length;
    if (this.produced <= LIMITS.entityAllowance + LIMITS.entityRatio * lengthRead) return text;
    throw new PonensError('entity-limit', `XML entities expand to more than ${LIMITS.entityRatio} times the document`);
  }

  private expand(name: string, open: readonly string[]): string {
    const known = PREDEFINED.get(name) ?? this.expanded.get(name);
    if (known !== undefined) return known;
    if (name.startsWith('#')) return `&${name};`.replace(CHARACTER_REFERENCE, characterOf);
    const fail = (why: string, code = 'rdf-syntax'): PonensError =>
      new PonensError(code, `the entity &${name}; ${why}`);
    const text = this.declared.get(name);
    if (text === undefined) throw fail(this.declared.has(name) ? 'is external, and so is not read' : 'is not declared');
    if (open.includes(name)) throw fail('is defined through itself');
    if (open.length > DEEPEST) throw fail(`is nested more than ${DEEPEST} deep`, 'entity-limit');
    if (text.includes('<')) throw fail('holds markup, which is not supported');
    let length = text.length;
    const expansion = text.replace(REFERENCE, (reference, inner: string) => {
      const replacement = this.expand(inner, [...open, name]);
      length += replacement.length - reference.length;
      if (length > LIMITS.entityLength)
        throw fail(`expands to more than ${megabytes(LIMITS.entityLength)}`, 'entity-limit');
      return replacement;
    });
    this.expanded.set(name, expansion);
    return expansion;
  }
}

function characterOf(reference: string, hex: string | undefined, decimal: string): string {
  const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
  if (code === 0 || code > 0x10ffff) throw new PonensError('rdf-syntax', `${reference} is not a character`);
  return String.fromCodePoint(code);
}
