import type * as RDF from '@rdfjs/types';
import { XSD_NS } from '../terms/namespaces.js';
import { blankNode, literal, namedNode, variable } from '../terms/term.js';
import { clipped, quoted } from './diagnostics.js';
import type { Token } from './lexer.js';
import { type Source, partOf } from './source.js';
import { closest } from './spelling.js';

export const MAX_NUMBER_LENGTH = 1000;
export const XSD_INT = namedNode(`${XSD_NS}int`);
export const XSD_FLOAT = namedNode(`${XSD_NS}float`);
const XSD_INTEGER = namedNode(`${XSD_NS}integer`);

/** The schemes of the IRIs that need no angle brackets. */
const BARE_SCHEMES = new Set(['http', 'https', 'urn', 'file', 'ftp', 'mailto']);
const LANGUAGE_TAG = /^@([a-zA-Z]+(?:-[a-zA-Z0-9]+)*)(?:--(ltr|rtl))?$/;
const CODE_POINT = /\\u\{(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\}/g;
const ESCAPE = new RegExp(`${CODE_POINT.source}|\\\\([^])`, 'g');

/** The literal that a word stands for if it is a number. */
export function bareNumber(word: string): RDF.Literal | undefined {
  if (/^-?\d+$/.test(word)) return literal(word, (Number(word) | 0) === Number(word) ? XSD_INT : XSD_INTEGER);
  return /^-?\d+\.\d*(?:[eE][+-]?\d+)?$/.test(word) ? literal(word, XSD_FLOAT) : undefined;
}

export function unescapeCodePoints(text: string): string {
  return text.replace(CODE_POINT, (_, digits: string) => String.fromCodePoint(parseInt(digits, 16)));
}

/** Turns the words of one file into terms. A word that is in error yields a stand-in, so that reading goes on. */
export class NodeReader {
  /** The words that were read without complaint. A rule file repeats few words many times. */
  private readonly known = new Map<string, RDF.Term>();
  private readonly prefixHints = new Map<string, string>();

  constructor(
    private readonly source: Source,
    private readonly prefixes: ReadonlyMap<string, string>,
  ) {}

  read(token: Token): RDF.Term {
    let term = this.known.get(token.text);
    if (term) return term;
    const findings = this.source.diagnostics.length;
    term = this.readAnew(token) ?? namedNode(token.text);
    if (this.source.diagnostics.length === findings) this.known.set(token.text, term);
    return term;
  }

  private readAnew(token: Token): RDF.Term | undefined {
    const { text } = token;
    if (text[0] === '?') return this.readVariable(token);
    if (text[0] === '"' || text[0] === "'") return this.readLiteral(token);
    if (text === '*' || text === '_') {
      const hint = 'use a variable that stands nowhere else in the rule, such as ?_any';
      return this.source.error(token, { code: 'wildcard', message: `rules have no wildcard ${quoted(text)}`, hint });
    }
    if (text[0] === '_') return blankNode(text.replace(/^_:/, ''));
    return /^-?\d[^:]*$/.test(text) ? this.readNumber(token) : this.readIri(token);
  }

  private readVariable(token: Token): RDF.Variable {
    const name = token.text.slice(1);
    if (name === '') {
      const hint = 'write the name right after the "?"';
      this.source.warn(token, { code: 'odd-variable', message: 'this variable has no name', hint });
    } else if (name.includes('?', 1)) {
      const hint = `did you mean ${clipped(token.text.replace(/(?<=[^?])\?/g, ' ?'))}?`;
      this.source.warn(token, { code: 'odd-variable', message: `${quoted(token.text)} is read as one variable`, hint });
    }
    return variable(name);
  }

  private readNumber(token: Token): RDF.Literal | undefined {
    const { text } = token;
    if (text.length > MAX_NUMBER_LENGTH) {
      const message = `a number can have at most ${MAX_NUMBER_LENGTH} characters, and this has ${text.length}`;
      return this.source.error(token, { code: 'number-limit', message });
    }
    const number = bareNumber(text);
    if (number) return number;
    let hint = `for a string, write '${clipped(text)}'`;
    if (/^-?\d+e[+-]?\d+$/i.test(text)) hint = `for a number, write ${clipped(text.replace(/e/i, '.0e'))}`;
    if (/^\d{4}-\d\d-\d\d$/.test(text)) hint = `for a date, write '${text}'^^xsd:date`;
    this.source.warn(token, {
      code: 'not-a-number',
      message: `${quoted(text)} is not a number, and is read as a string`,
      hint,
    });
    return literal(text);
  }

  private readIri(token: Token): RDF.NamedNode | undefined {
    const { text } = token;
    if (/^<.*>$/s.test(text)) return namedNode(unescapeCodePoints(text.slice(1, -1)));
    if (/^<[^<=]/.test(text)) {
      const hint = 'end it with ">", and write %20 for a space inside it';
      return this.source.error(token, { code: 'unclosed-iri', message: 'this IRI is never closed', hint });
    }
    const colon = text.indexOf(':');
    if (colon < 0) {
      const message = `${quoted(text)} is read as the relative IRI <${clipped(text)}>`;
      this.source.warn(token, { code: 'relative-iri', message, hint: bareWordHint(text) });
      return namedNode(text);
    }
    const prefix = text.slice(0, colon);
    const namespace = this.prefixes.get(prefix);
    if (namespace !== undefined) return namedNode(namespace + text.slice(colon + 1));
    if (BARE_SCHEMES.has(prefix)) return namedNode(text);
    return this.source.error(partOf(token, 0, Math.max(1, colon)), {
      code: 'unknown-prefix',
      message: `the prefix ${quoted(prefix)} is not declared`,
      hint: text.startsWith('//', colon + 1)
        ? `write the IRI in angle brackets: <${clipped(text)}>`
        : this.prefixHint(prefix),
    });
  }

  private prefixHint(prefix: string): string {
    let hint = this.prefixHints.get(prefix);
    if (hint) return hint;
    const declaration = `@prefix ${clipped(prefix)}: <...>.`;
    const similar = closest(prefix, this.prefixes.keys());
    hint = similar
      ? `did you mean ${quoted(similar)}? Or declare it: ${declaration}`
      : `declare it: ${declaration} If the host program used to register it, pass it with --prefix or the prefixes option.`;
    this.prefixHints.set(prefix, hint);
    return hint;
  }

  private readLiteral(token: Token): RDF.Literal | undefined {
    const { text } = token;
    let end = 1;
    while (text[end] !== text[0]) end += text[end] === '\\' ? 2 : 1;
    const value = this.unescape(token, this.joinLines(token, text.slice(1, end)));
    const suffix = text.slice(end + 1);
    if (suffix === '') return literal(value);
    if (suffix[0] === '@') {
      const [, language, direction] = LANGUAGE_TAG.exec(suffix) ?? [];
      if (language) return literal(value, { language, direction: direction as 'ltr' | 'rtl' | undefined });
      const finding = {
        code: 'bad-language-tag',
        message: `${quoted(suffix)} is not a language tag`,
        hint: 'write it like @en or @pt-BR',
      };
      return this.source.error(partOf(token, end + 1, suffix.length), finding);
    }
    const name = suffix.replace(/^[ \t]*\^\^[ \t]*/, '');
    if (name === '' || name[0] === '?') {
      const finding = {
        code: 'bad-datatype',
        message: 'a datatype IRI must follow "^^"',
        hint: "write it like '42'^^xsd:integer",
      };
      return this.source.error(partOf(token, end + 1, suffix.length), finding);
    }
    if (/^\w+$/.test(name)) {
      const message = `the datatype ${quoted(name)} is read as the relative IRI <${clipped(name)}>`;
      this.source.warn(token, { code: 'relative-iri', message, hint: `did you mean xsd:${clipped(name)}?` });
      return literal(value, namedNode(name));
    }
    return literal(value, this.readIri(partOf(token, text.length - name.length, name.length)));
  }

  /** Jena trims a file's lines and drops comment lines before it looks for strings. */
  private joinLines(token: Token, content: string): string {
    if (!content.includes('\n')) return content;
    const lines = `'${content}'`.split('\n').map((line) => line.trim());
    this.source.warn(token, {
      code: 'multi-line-string',
      message: `this string runs over ${lines.length} lines, and loses their indentation and comments`,
      hint: 'is a closing quote missing? For a line break, write \\u{A}',
    });
    const kept = lines.filter((line, index) => index === lines.length - 1 || !/^(?:#|\/\/)/.test(line));
    return kept.join('\n').slice(1, -1);
  }

  /** As in Jena, a backslash stands for nothing and protects the next character. `\u{...}` is our addition. */
  private unescape(token: Token, content: string): string {
    let warned = false;
    return content.replace(ESCAPE, (_, digits: string | undefined, character: string, offset: number) => {
      if (digits) return String.fromCodePoint(parseInt(digits, 16));
      if (!warned && !`\\'"`.includes(character)) {
        warned = true;
        const control = { n: 'A', r: 'D', t: '9' }[character];
        const code = control ?? /^u([\da-f]{4})/i.exec(content.slice(offset + 1, offset + 6))?.[1];
        this.source.warn(partOf(token, offset + 1, 2), {
          code: 'dropped-backslash',
          message: `${quoted(`\\${character}`)} is read as ${quoted(character)}: the backslash is dropped`,
          hint: `write \\\\ to keep it, as a regex needs${code ? `, or \\u{${code}} for the character` : ''}`,
        });
      }
      return character;
    });
  }
}

function bareWordHint(word: string): string {
  const text = clipped(word);
  if (word === 'a') return 'for the type, write rdf:type; a variable needs its "?": ?a';
  if (/^(?:true|false)$/i.test(word)) return `for the boolean, write '${word.toLowerCase()}'^^xsd:boolean`;
  if (/^(?:\+\d+(?:\.\d*)?|[+-]?\.\d+)$/.test(word))
    return `for the number, write ${text.replace('+', '').replace(/(?<!\d)\./, '0.')}`;
  if (/^(?:[<>=!]=?|[-+*/])$/.test(word))
    return 'rules have no operators: call a builtin, as in lessThan(?a ?b) or sum(?a ?b ?c)';
  if (!/^\$?\p{L}[\w-]*$/u.test(word) && !/^[@#]/.test(word))
    return 'an IRI needs a prefix or angle brackets, and a string quotes';
  if (word[0] === '@') return 'a language tag follows its string without a space';
  if (word[0] === '#') return 'write the IRI in full or with a prefix; a comment here needs a space after its "#"';
  return `a variable needs its "?": ?${text.replace(/^\$/, '')}; an IRI needs a prefix, and a string quotes`;
}
