import type * as RDF from '@rdfjs/types';
import { type IActiveTag, RdfXmlParser as LibraryParser } from 'rdfxml-streaming-parser';
import { type SaxesAttributeNS, SaxesParser, type SaxesTagNS } from 'saxes';
import { quoted } from '../rules/diagnostics.js';
import { messageOf, PonensError } from '../terms/errors.js';
import { OWL_NS, RDF_NS } from '../terms/namespaces.js';
import { type Document, type Parser, warn } from './document.js';
import { LIMITS, megabytes } from './limits.js';
import { XmlEntities } from './xml-entities.js';
import { XmlLiteral } from './xml-literal.js';

type LibraryTag = Parameters<LibraryParser['onTag']>[0];

const XML_NS = 'http://www.w3.org/XML/1998/namespace';
/** Old documents write these without `rdf:`, and the standard tells readers to accept that. */
const UNQUALIFIED = new Set(['ID', 'about', 'resource', 'parseType', 'type']);
const STRUCTURED = new Set(['Resource', 'Collection', 'Triple']);
const RDF_ROOT = {
  name: 'rdf:RDF',
  prefix: 'rdf',
  local: 'RDF',
  uri: RDF_NS,
  attributes: {},
  ns: {},
  isSelfClosing: false,
};

/** The library's RDF/XML grammar, driven by events that `RdfXmlParser` has checked and tidied. */
class Grammar extends LibraryParser {
  private readonly elements: IActiveTag[] = [];

  constructor(
    private readonly document: Document,
    private readonly onQuad: (quad: RDF.Quad) => void,
  ) {
    super({ dataFactory: document.factory, baseIRI: document.options.baseIri, allowDuplicateRdfIds: true });
  }

  override push(quad: RDF.Quad): boolean {
    this.onQuad(quad);
    return true;
  }

  /** Whether the open element is a property that may have a literal as its value. */
  get takesText(): boolean {
    const element = this.elements.at(-1);
    return element !== undefined && !!element.predicate && !element.hadChildren;
  }

  open(tag: SaxesTagNS): void {
    this.onTag(tag as LibraryTag);
  }

  close(text: string): void {
    if (this.takesText) this.onText(text);
    this.onCloseTag();
    this.elements.pop();
  }

  protected override onTagResource(tag: LibraryTag, element: IActiveTag, parent: IActiveTag, isRoot: boolean): void {
    this.elements.push(element);
    // The library would reify the node's own triples under the rdf:ID of the property that leads to it.
    const statement = parent?.childrenCollectionSubject ? undefined : parent?.reifiedStatementId;
    if (statement) parent.reifiedStatementId = undefined;
    const type = takeTypeAttribute(tag);
    super.onTagResource(tag, element, parent, isRoot);
    if (statement) this.reify(statement, parent.subject!, parent.predicate!, element.subject!);
    if (type !== undefined) this.emitTriple(element.subject!, this.rdf('type'), this.valueToUri(type, element));
  }

  protected override onTagProperty(tag: LibraryTag, element: IActiveTag, parent: IActiveTag): void {
    this.elements.push(element);
    const base = tag.attributes['xml:base']?.value;
    if (base !== undefined) element.baseIRI = this.valueToUri(base, element).value;
    super.onTagProperty(tag, element, parent);
  }

  protected override emitTriple(
    ...[subject, predicate, object, ...rest]: Parameters<LibraryParser['emitTriple']>
  ): void {
    // An rdf:type attribute on a property element is an IRI, which the library takes for a literal.
    const isTypeAttribute = object.termType === 'Literal' && predicate.value === `${RDF_NS}type` && !this.takesText;
    const value = isTypeAttribute ? this.valueToUri(object.value, this.elements.at(-1)!) : object;
    super.emitTriple(subject, predicate, value, ...rest);
  }

  private reify(
    statement: RDF.NamedNode,
    subject: RDF.Quad_Subject,
    predicate: RDF.NamedNode,
    object: RDF.Quad_Object,
  ): void {
    const parts = { type: this.rdf('Statement'), subject, predicate, object };
    for (const [name, value] of Object.entries(parts)) this.emitTriple(statement, this.rdf(name), value);
  }

  private rdf(name: string): RDF.NamedNode {
    return this.document.factory.namedNode(RDF_NS + name);
  }
}

/**
 * RDF/XML. It reads the XML itself, since the library alone would accept a truncated file, keep only the last piece of
 * a text, leave nested entities unexpanded, and drop whatever it does not expect.
 */
export class RdfXmlParser implements Parser {
  private readonly xml = new SaxesParser({ xmlns: true, position: true });
  private readonly grammar: Grammar;
  /** The text since the last tag, in all its pieces. */
  private text = '';
  private literal?: XmlLiteral;
  private readonly oddParseTypes = new Set<string>();
  private depth = 0;
  private lengthRead = 0;
  private sinceTag = 0;
  private ended = false;

  constructor(
    private readonly document: Document,
    onQuad: (quad: RDF.Quad) => void,
  ) {
    const { xml } = this;
    this.grammar = new Grammar(document, onQuad);
    xml.on('doctype', (doctype) => new XmlEntities(doctype).install(xml.ENTITIES, () => this.lengthRead));
    xml.on('opentag', (tag) => this.openTag(tag));
    xml.on('text', (text) => this.addText(text));
    xml.on('cdata', (text) => this.addText(text));
    xml.on('closetag', () => this.closeTag());
  }

  write(text: string): void {
    this.lengthRead += text.length;
    this.guarded(() => {
      if (this.sinceTag > LIMITS.termLength) {
        throw new PonensError('size-limit', `a text, tag or comment is longer than ${megabytes(LIMITS.termLength)}`);
      }
      this.sinceTag += text.length;
      this.xml.write(text);
    });
  }

  end(): void {
    const { line, column } = this.xml;
    this.ended = true;
    this.guarded(() => this.xml.close(), { line, column });
  }

  private guarded(work: () => void, place: { line: number; column: number } = this.xml): void {
    try {
      work();
    } catch (error) {
      const known = error instanceof PonensError ? error : undefined;
      throw new PonensError(known?.code ?? 'rdf-syntax', messageOf(error).replace(/^\d+:\d+: |\.$/g, ''), {
        file: this.document.options.file,
        line: place.line,
        column: Math.max(place.column, 1),
        hint: known?.hint ?? (this.ended ? 'is the input cut short?' : undefined),
      });
    }
  }

  private openTag(tag: SaxesTagNS): void {
    if (++this.depth > LIMITS.xmlDepth) {
      throw new PonensError('nesting-limit', `elements are nested more than ${LIMITS.xmlDepth} deep`);
    }
    if (this.literal) return this.literal.openTag(tag);
    this.sinceTag = 0;
    this.refuseText();
    if (this.depth === 1) this.openRoot(tag);
    if (tag.uri === '') throw new Error(`the element <${tag.name}> has no namespace, so this is not RDF/XML`);
    for (const name in tag.ns) this.document.options.onPrefix?.(name, tag.ns[name]);
    const attributes = tidied(tag);
    const parseType = attributes.find(({ uri, local }) => uri === RDF_NS && local === 'parseType');
    if (parseType && !STRUCTURED.has(parseType.value)) {
      if (parseType.value !== 'Literal') this.warnOfParseType(parseType.value);
      parseType.value = 'Literal';
      this.literal = new XmlLiteral();
    }
    // Without their declarations, which the library would copy for each element.
    this.grammar.open({
      ...tag,
      attributes: Object.fromEntries(attributes.map((attribute) => [attribute.name, attribute])),
    });
  }

  private warnOfParseType(value: string): void {
    if (this.oddParseTypes.has(value)) return;
    this.oddParseTypes.add(value);
    const meant = [...STRUCTURED].find((known) => value.toLowerCase().endsWith(known.toLowerCase()));
    warn(this.document.options, {
      code: 'unknown-parse-type',
      message: `RDF/XML has no parseType ${quoted(value)}, so the content is read as one XML literal`,
      line: this.xml.line,
      hint: meant && `did you mean "${meant}"?`,
    });
  }

  private openRoot(tag: SaxesTagNS): void {
    if (tag.uri === RDF_NS && tag.local === 'RDF') return;
    const hasRdfAttribute = Object.values(tag.attributes).some(({ uri }) => uri === RDF_NS);
    if (tag.uri === OWL_NS && tag.local === 'Ontology' && tag.prefix === '' && !hasRdfAttribute) {
      throw new PonensError('unknown-format', 'this is OWL/XML, not RDF', { hint: 'save it as RDF/XML or Turtle' });
    }
    if (tag.uri !== '' && !Object.values(tag.ns).includes(RDF_NS)) {
      throw new PonensError(
        'unknown-format',
        `this XML is not RDF: <${tag.name}> does not declare the namespace ${RDF_NS}`,
      );
    }
    // The library ignores the attributes of a node that stands alone.
    this.grammar.open(RDF_ROOT);
  }

  private addText(text: string): void {
    if (this.literal) this.literal.addText(text);
    else this.text += text;
  }

  private closeTag(): void {
    this.depth--;
    if (this.literal?.depth) return this.literal.closeTag();
    if (!this.grammar.takesText) this.refuseText();
    this.grammar.close(this.literal?.text ?? this.text);
    this.literal = undefined;
    this.text = '';
    this.sinceTag = 0;
  }

  private refuseText(): void {
    const text = this.text.trim();
    this.text = '';
    if (text === '') return;
    throw new PonensError('rdf-syntax', `the text "${text.slice(0, 40)}" stands where only elements may`, {
      hint: 'a value with markup in it needs rdf:parseType="Literal"',
    });
  }
}

/** A tag's attributes, qualified, with those first that bear on how the library reads the others. */
function tidied(tag: SaxesTagNS): SaxesAttributeNS[] {
  const attributes: SaxesAttributeNS[] = [];
  for (let attribute of Object.values(tag.attributes)) {
    if (attribute.uri !== XML_NS && /^xml/i.test(attribute.name)) continue;
    if (attribute.uri === '') {
      if (!UNQUALIFIED.has(attribute.local)) throw new Error(`the attribute "${attribute.name}" has no namespace`);
      attribute = { ...attribute, prefix: 'rdf', uri: RDF_NS };
    }
    if (attribute.uri === XML_NS || (attribute.uri === RDF_NS && /ID$/.test(attribute.local)))
      attributes.unshift(attribute);
    else attributes.push(attribute);
  }
  return attributes;
}

/** Removes a node's `rdf:type` attribute, which the library would not resolve against the base. */
function takeTypeAttribute(tag: LibraryTag): string | undefined {
  const attribute = Object.values(tag.attributes).find(({ uri, local }) => uri === RDF_NS && local === 'type');
  if (attribute) delete tag.attributes[attribute.name];
  return attribute?.value;
}
