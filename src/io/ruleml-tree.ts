import { SaxesParser } from 'saxes';
import { type Finding, diagnose, failure } from '../rules/diagnostics.js';
import type { Span } from '../rules/rule.js';
import { Source } from '../rules/source.js';
import { PonensError, messageOf } from '../terms/errors.js';
import { XmlEntities } from './xml-entities.js';

const MAX_DEPTH = 256;

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Array<XmlElement | string>;
  /** The `<` and the name of its start tag. */
  readonly span: Span;
}

/** Stops the reading of a rule, or of a document, because of something at this element. */
export function refuse({ span }: Pick<XmlElement, 'span'>, finding: Finding): never {
  throw failure([diagnose('error', span, finding)]);
}

export function malformed(element: XmlElement, message: string, hint?: string): never {
  refuse(element, { code: 'bad-ruleml', message, hint });
}

/** The child elements of an element that may hold no text. */
export function elementsIn(element: XmlElement): XmlElement[] {
  const hasText = element.children.some((child) => typeof child === 'string' && child.trim() !== '');
  if (hasText) malformed(element, `<${element.name}> holds elements, and no text`);
  return element.children.filter((child) => typeof child !== 'string');
}

/** The text of an element that may hold nothing else, with each run of blanks as one space. */
export function textIn(element: XmlElement): string {
  const child = element.children.find((child) => typeof child !== 'string');
  if (child) malformed(child, `<${element.name}> holds text, and no <${child.name}>`);
  return element.children.join('').replace(/\s+/g, ' ').trim();
}

/** The root element of a document. Entities that the document declares are expanded; its DTD is never fetched. */
export function parseXml(text: string, file: string | undefined): XmlElement {
  const source = new Source(text, file);
  const parser = new SaxesParser({ xmlns: false, position: true });
  const top: XmlElement['children'] = [];
  const open: XmlElement[] = [];
  const add = (child: XmlElement | string): void => void (open.at(-1)?.children ?? top).push(child);
  const here = (): Span => source.span({ line: parser.line, column: Math.max(1, parser.columnIndex), text: ' ' });
  let span = here();

  parser.on('doctype', (doctype) => new XmlEntities(doctype).install(parser.ENTITIES, () => text.length));
  parser.on('opentagstart', ({ name }) => {
    // The parser stands one character past the name, which may be on the next line.
    const start = parser.position - name.length - 2;
    const endsLine = source.text[parser.position - 1] === '\n';
    const column = endsLine ? start - source.text.lastIndexOf('\n', start) : parser.columnIndex - name.length - 1;
    span = source.span({ line: parser.line - (endsLine ? 1 : 0), column, text: `<${name}` });
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], span };
    add(element);
    if (open.push(element) > MAX_DEPTH)
      throw new PonensError('nesting-limit', `elements can nest at most ${MAX_DEPTH} deep`);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', add);
  parser.on('cdata', add);
  parser.on('error', ({ message }) => {
    throw new PonensError('xml-syntax', `this is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, '')}`);
  });

  try {
    parser.write(source.text).close();
  } catch (error) {
    if (!(error instanceof PonensError)) throw error;
    refuse(
      { span: here() },
      { code: error.code === 'rdf-syntax' ? 'xml-syntax' : error.code, message: messageOf(error) },
    );
  }
  return top.find((child) => typeof child !== 'string')!;
}
