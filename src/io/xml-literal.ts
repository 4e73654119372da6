import type { SaxesTagNS } from 'saxes';

// eslint-disable-next-line no-control-regex
export const NOT_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;
const TEXT_ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#xD;' };
const ATTRIBUTE_ESCAPES: Record<string, string> = { ...TEXT_ESCAPES, '"': '&quot;', '\t': '&#x9;', '\n': '&#xA;' };

export function escapeXmlText(text: string): string {
  return text.replace(/[&<>\r]/g, (character) => TEXT_ESCAPES[character]);
}

export function escapeXmlAttribute(text: string): string {
  return text.replace(/[&<"\t\n\r]/g, (character) => ATTRIBUTE_ESCAPES[character]);
}

/** Builds the lexical form of an `rdf:parseType="Literal"` element's content: exclusive canonical XML. */
export class XmlLiteral {
  text = '';
  /** For each open element, its name and the namespaces that the text has declared by then. */
  private readonly open: { name: string; namespaces: ReadonlyMap<string, string> }[] = [];

  get depth(): number {
    return this.open.length;
  }

  openTag(tag: SaxesTagNS): void {
    const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
    const attributes = Object.values(tag.attributes)
      .filter(({ name, prefix }) => name !== 'xmlns' && prefix !== 'xmlns')
      .sort((a, b) => compare(a.uri, b.uri) || compare(a.local, b.local));
    const named = [tag, ...attributes.filter(({ prefix }) => prefix !== '')].sort((a, b) =>
      compare(a.prefix, b.prefix),
    );
    let namespaces = this.open.at(-1)?.namespaces ?? new Map([['', '']]);
    this.text += `<${tag.name}`;
    for (const { prefix, uri } of named) {
      if (prefix === 'xml' || namespaces.get(prefix) === uri) continue;
      namespaces = new Map(namespaces).set(prefix, uri);
      this.text += ` xmlns${prefix && ':'}${prefix}="${escapeXmlAttribute(uri)}"`;
    }
    for (const { name, value } of attributes) this.text += ` ${name}="${escapeXmlAttribute(value)}"`;
    this.text += '>';
    this.open.push({ name: tag.name, namespaces });
  }

  addText(text: string): void {
    this.text += escapeXmlText(text);
  }

  closeTag(): void {
    this.text += `</${this.open.pop()!.name}>`;
  }
}
