import type * as RDF from '@rdfjs/types';
import { quoted } from '../rules/diagnostics.js';
import { pattern } from '../rules/rule.js';
import { XSD_NS } from '../terms/namespaces.js';
import { XSD_STRING, literal, namedNode } from '../terms/term.js';
import { type ClauseWriter, numberIn } from './ruleml-clauses.js';
import { type XmlElement, refuse } from './ruleml-tree.js';

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|-?\d+(?:\.\d+)?|[\p{L}_$][\p{L}\p{N}_$]*|\S/gu;
const IDENTIFIER = /^[\p{L}_$]/u;
const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

/**
 * Reads OntoJava's `<java>` element as calls of registered builtins. No code is ever run from the file.
 *
 *     calls    := (name ('.' name)* '(' [argument (',' argument)*] ')' [';'])*
 *     argument := operand ('+' operand)*
 *     operand  := string | number | 'true' | 'false' | (<var> | <ind>) ('.' property)*
 */
export class CallReader {
  private readonly tokens: Array<string | XmlElement>;
  private position = 0;
  private readonly properties = new Map<string, RDF.Term>();

  constructor(
    private readonly element: XmlElement,
    private readonly clauses: ClauseWriter,
  ) {
    const parts: Array<string | XmlElement> = [];
    for (const child of element.children) {
      // A comment or a CDATA section splits a text.
      if (typeof child === 'string' && typeof parts.at(-1) === 'string') parts.push((parts.pop() as string) + child);
      else parts.push(child);
    }
    this.tokens = parts.flatMap((part): Array<string | XmlElement> =>
      typeof part === 'string' ? (part.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token)) : [part],
    );
  }

  readCalls(): void {
    do {
      let name = this.identifier();
      while (this.accept('.')) name += `.${this.identifier()}`;
      if (!this.accept('(')) this.fail('"("');
      const args: RDF.Term[] = [];
      while (!this.accept(')')) {
        if (args.length > 0 && !this.accept(',')) this.fail('"," or ")"');
        args.push(this.argument());
      }
      this.accept(';');
      this.clauses.head.push({ kind: 'call', name, args, span: this.element.span });
    } while (this.position < this.tokens.length);
  }

  private argument(): RDF.Term {
    const operands = [this.operand()];
    while (this.accept('+')) operands.push(this.operand());
    if (operands.length === 1) return operands[0];
    // Java adds until it meets a string, and only the data could tell whether a variable is one.
    if (
      !operands.slice(0, 2).some((operand) => operand.termType === 'Literal' && operand.datatype.equals(XSD_STRING))
    ) {
      this.refuse('"+" joins text here, so one of its first two operands must be a string', 'start with "" +');
    }
    const text = this.clauses.newVariable('text');
    this.clauses.body.push({ kind: 'call', name: 'strConcat', args: [...operands, text], span: this.element.span });
    return text;
  }

  private operand(): RDF.Term {
    const token = this.tokens[this.position] as string | XmlElement | undefined;
    let term = typeof token === 'object' ? this.clauses.term(token) : this.constant(token ?? '');
    if (!term) this.fail('a string, a number, <var> or <ind>');
    this.position++;
    while (typeof token === 'object' && this.accept('.')) term = this.property(term, this.identifier());
    return term;
  }

  /** A variable for the values of a property. Written twice, it is the same value. */
  private property(owner: RDF.Term, name: string): RDF.Term {
    const key = `${owner.termType} ${owner.value} ${name}`;
    let value = this.properties.get(key);
    if (!value) {
      this.properties.set(key, (value = this.clauses.newVariable('value')));
      this.clauses.body.push(pattern(owner, this.clauses.named(name), value, this.element.span));
    }
    return value;
  }

  private constant(token: string): RDF.Term | undefined {
    if (token === 'true' || token === 'false') return literal(token, namedNode(`${XSD_NS}boolean`));
    if (token.length < 2 || token[0] !== '"') return numberIn(token);
    const unescaped = (escape: string, code: string | undefined): string =>
      code
        ? String.fromCharCode(parseInt(code, 16))
        : (ESCAPES[escape[1]] ?? this.refuse(`${quoted(escape)} is not an escape`));
    return literal(token.slice(1, -1).replace(/\\(?:u([\da-fA-F]{4})|.)/g, unescaped));
  }

  private identifier(): string {
    const token = this.tokens[this.position];
    if (typeof token !== 'string' || !IDENTIFIER.test(token)) this.fail('a name');
    this.position++;
    return token;
  }

  private accept(sign: string): boolean {
    if (this.tokens[this.position] !== sign) return false;
    this.position++;
    return true;
  }

  private fail(expected: string): never {
    const token = this.tokens[this.position] as string | XmlElement | undefined;
    const found = token === undefined ? 'its end' : typeof token === 'string' ? quoted(token) : `<${token.name}>`;
    this.refuse(
      `expected ${expected} in <java>, and found ${found}`,
      'it can hold only calls of registered builtins, such as mail.send("to " + <var>X</var>.name);',
    );
  }

  private refuse(message: string, hint?: string): never {
    refuse(this.element, { code: 'bad-call', message, hint });
  }
}
