import type * as RDF from '@rdfjs/types';
import { hex4, type Prefixes } from '../terms/format.js';
import { IRI, isLiteralId, kindOf, type TermId } from '../terms/ids.js';
import { RDF_NS } from '../terms/namespaces.js';
import { XSD_STRING } from '../terms/term.js';
import { Outline } from './outline.js';
import { PrefixTable } from './prefix-table.js';
import { checkWritable, NAME_START, safeLabel, unwritable } from './term-syntax.js';
import type { TripleList } from './triple-list.js';
import { escapeXmlAttribute, escapeXmlText, NOT_IN_XML } from './xml-literal.js';

const STARTS_NAME = new RegExp(`[${NAME_START}_]`);
const NAME_PART = `[\\u0300-\\u036F${NAME_START}\\w.\\u00B7\\u203F\\u2040-]`;
const CONTINUES_NAME = new RegExp(NAME_PART);
const LOCAL_NAME = new RegExp(`^[${NAME_START}_]${NAME_PART}*$`);

/** Names that mean something else as an element, or that no prefix may stand for. */
const RESERVED = new Set(
  'RDF ID about bagID parseType resource nodeID datatype li aboutEach aboutEachPrefix Description'
    .split(' ')
    .map((name) => RDF_NS + name),
);
const XML_NAMESPACES = ['http://www.w3.org/XML/1998/namespace', 'http://www.w3.org/2000/xmlns/'];

/** RDF/XML, a subject at a time. Abbreviated, it has typed elements, nested blank nodes and collections. */
export function* rdfXmlText(list: TripleList, prefixes: Prefixes, abbreviated: boolean): Generator<string> {
  checkWritable(list, 'RDF/XML', termFault);
  const table = new PrefixTable([['rdf', RDF_NS], ...prefixes], (name, iri) => !/^xml/i.test(name) && isBindable(iri));
  const writer = new RdfXmlWriter(list, table, abbreviated);
  const declarations = [...new Map([['rdf', RDF_NS], ...table.inUse()])].map(
    ([name, namespace]) => `\n    xmlns${name && ':'}${name}="${escapeXmlAttribute(namespace)}"`,
  );
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF${declarations.join('')}>\n`;
  for (const subject of writer.outline.roots()) yield writer.node(subject, writer.reference(subject, 'about'), 1);
  yield '</rdf:RDF>\n';
}

class RdfXmlWriter {
  readonly outline: Outline;
  /** The element names of the predicates, and of the classes that have one. */
  private readonly elements = new Map<TermId, string | undefined>();

  constructor(
    list: TripleList,
    private readonly table: PrefixTable,
    private readonly abbreviated: boolean,
  ) {
    this.outline = new Outline(list);
    const { ids } = list;
    for (let at = 0; at < ids.length; at += 3) {
      if (this.nameElement(ids[at + 1]) === undefined) {
        const reserved = RESERVED.has(list.dictionary.term(ids[at + 1]).value);
        const reason = reserved ? 'its predicate is part of the syntax' : 'its predicate does not end in an XML name';
        throw unwritable(list.tripleAt(at), 'RDF/XML', reason);
      }
      if (abbreviated && ids[at + 1] === this.outline.type && kindOf(ids[at + 2]) === IRI)
        this.nameElement(ids[at + 2]);
    }
  }

  reference(id: TermId, attribute: 'about' | 'resource'): string {
    const { termType, value } = this.outline.dictionary.term(id);
    return termType === 'BlankNode'
      ? ` rdf:nodeID="${safeLabel(value)}"`
      : ` rdf:${attribute}="${escapeXmlAttribute(value)}"`;
  }

  node(subject: TermId, attributes: string, depth: number): string {
    const properties = this.outline.properties(subject);
    const types = (this.abbreviated && properties.get(this.outline.type)) || [];
    const named = types.findIndex((type) => this.elements.get(type) !== undefined);
    const name = named < 0 ? 'rdf:Description' : this.elements.get(types.splice(named, 1)[0])!;
    let inside = '';
    for (const [predicate, objects] of properties) {
      for (const object of objects) inside += this.property(this.elements.get(predicate)!, object, depth + 1);
    }
    return element(name, attributes, inside, depth);
  }

  private property(name: string, object: TermId, depth: number): string {
    const term = this.outline.dictionary.term(object);
    if (term.termType === 'Literal') {
      return `${'  '.repeat(depth)}<${name}${literalAttribute(term)}>${escapeXmlText(term.value)}</${name}>\n`;
    }
    if (this.abbreviated) {
      const members = this.outline.takeList(object, depth / 2, (member) => !isLiteralId(member));
      const inside = members?.map((member) => this.member(member, depth + 1)).join('');
      if (inside) return element(name, ' rdf:parseType="Collection"', inside, depth);
      if (this.outline.takeNested(object, depth / 2)) return element(name, '', this.node(object, '', depth + 1), depth);
    }
    return element(name, this.reference(object, 'resource'), '', depth);
  }

  private member(id: TermId, depth: number): string {
    if (this.outline.takeNested(id, depth / 2)) return this.node(id, '', depth);
    return element('rdf:Description', this.reference(id, 'about'), '', depth);
  }

  private nameElement(id: TermId): string | undefined {
    if (this.elements.has(id)) return this.elements.get(id);
    const iri = this.outline.dictionary.term(id).value;
    let parts = RESERVED.has(iri) ? undefined : this.table.split(iri, LOCAL_NAME);
    const namespace = parts || RESERVED.has(iri) ? undefined : namespaceOf(iri);
    if (namespace !== undefined) {
      this.table.invent(namespace);
      parts = this.table.split(iri, LOCAL_NAME);
    }
    const name = parts && (parts[0] === '' ? parts[1] : parts.join(':'));
    this.elements.set(id, name);
    return name;
  }
}

function termFault(term: RDF.Term): string | undefined {
  if (term.termType === 'Quad') return 'it has no triple terms';
  if (term.termType === 'BlankNode') return undefined;
  if (term.termType === 'Literal' && term.direction) return 'it has no base direction';
  const found = NOT_IN_XML.exec(term.termType === 'Literal' ? term.value + term.datatype.value : term.value);
  return found ? `XML does not allow the character U+${hex4(found[0])}` : undefined;
}

function isBindable(namespace: string): boolean {
  return !XML_NAMESPACES.includes(namespace) && (namespace === RDF_NS || !namespace.startsWith(RDF_NS));
}

/** What is left of an absolute IRI without the longest XML name that it ends in. */
function namespaceOf(iri: string): string | undefined {
  let start = iri.length;
  while (start > 0 && CONTINUES_NAME.test(iri[start - 1])) start--;
  for (; start > 0 && start < iri.length; start++) {
    const namespace = iri.slice(0, start);
    if (STARTS_NAME.test(iri[start]) && namespace.includes(':') && isBindable(namespace)) return namespace;
  }
  return undefined;
}

function literalAttribute({ language, datatype }: RDF.Literal): string {
  if (language) return ` xml:lang="${language}"`;
  return datatype.value === XSD_STRING.value ? '' : ` rdf:datatype="${escapeXmlAttribute(datatype.value)}"`;
}

function element(name: string, attributes: string, inside: string, depth: number): string {
  const indent = '  '.repeat(depth);
  return inside
    ? `${indent}<${name}${attributes}>\n${inside}${indent}</${name}>\n`
    : `${indent}<${name}${attributes}/>\n`;
}
