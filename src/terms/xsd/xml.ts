const NAME_START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NAME_PART = `\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F\\u2040`;
const NAME = `[:${NAME_START}][${NAME_PART}:]*`;

export const XML_NAME = new RegExp(`^${NAME}$`, 'u');
export const XML_NCNAME = new RegExp(`^[${NAME_START}][${NAME_PART}]*$`, 'u');
export const XML_NMTOKEN = new RegExp(`^[${NAME_PART}:]+$`, 'u');

const BAD_REFERENCE = /&(?!(?:lt|gt|amp|apos|quot|#\d+|#x[\da-fA-F]+);)/;
const ATTRIBUTE = `\\s+(${NAME})\\s*=\\s*(?:"[^<"]*"|'[^<']*')`;
const ATTRIBUTES = new RegExp(ATTRIBUTE, 'gu');
const PIECES = new RegExp(
  `(?<text>[^<]+)|<!--(?:(?!--)[^])*-->|<!\\[CDATA\\[[^]*?\\]\\]>|<\\?${NAME}(?:\\s[^]*?)?\\?>|</(?<close>${NAME})\\s*>|` +
    `<(?<open>${NAME})(?<attributes>(?:${ATTRIBUTE})*)\\s*(?<empty>/?)>`,
  'guy',
);

/** Whether the text could stand between two XML tags. Namespace prefixes need no declaration. */
export function isXmlContent(content: string): boolean {
  const unclosed: string[] = [];
  let end = 0;
  for (const piece of content.matchAll(PIECES)) {
    const { text = '', open, close, attributes = '', empty } = piece.groups!;
    const names = Array.from(attributes.matchAll(ATTRIBUTES), (attribute) => attribute[1]);
    if (BAD_REFERENCE.test(text + attributes) || text.includes(']]>') || new Set(names).size < names.length)
      return false;
    if (open && !empty) unclosed.push(open);
    if (close && unclosed.pop() !== close) return false;
    end += piece[0].length;
  }
  return end === content.length && unclosed.length === 0;
}
