// The only ways in which a schema's text gets into generated code.

const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const WIDTH = 116;

/** A JavaScript string literal, with everything invisible escaped. */
export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(INVISIBLE, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

/** A property's name in an object literal or an interface. */
export function propertyKey(name: string): string {
  if (name === '__proto__') return `[${stringLiteral(name)}]`;
  return /^[A-Za-z_]\w*$/.test(name) && name !== 'new' ? name : stringLiteral(name);
}

/** Strings, numbers, arrays and records as one line of code. Fields that are false, missing or empty are left out. */
export function valueLiteral(value: unknown): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(valueLiteral).join(', ')}]`;
  const isKept = (field: unknown): boolean =>
    field !== undefined && field !== false && !(Array.isArray(field) && !field.length);
  const fields = Object.entries(value).filter(([, field]) => isKept(field));
  return `{ ${fields.map(([name, field]) => `${propertyKey(name)}: ${valueLiteral(field)}`).join(', ')} }`;
}

/** Text that can't end a comment, and in which no tool finds a tag or a directive such as `@internal`. */
function inert(text: string): string {
  return text
    .replace(/\s/g, ' ')
    .replace(INVISIBLE, '')
    .replaceAll('*/', '*&#47;')
    .replaceAll('@', '&#64;')
    .replace(/#(?=\s*(?:source|__))/g, '&#35;');
}

function wrapped(paragraph: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of paragraph.split(' ').filter(Boolean)) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The lines of a doc comment. `tags` are ours, and go in as they are. */
export function docComment(texts: readonly string[], indent = '', tags: readonly string[] = []): string[] {
  const paragraphs = texts
    .flatMap((text) => text.split(/\n\s*\n/))
    .map((text) => wrapped(inert(text), WIDTH - indent.length));
  const lines = [...paragraphs, tags]
    .filter(({ length }) => length > 0)
    .flatMap((each, at) => (at > 0 ? ['', ...each] : each));
  if (lines.length < 2) return lines.map((line) => `${indent}/** ${line} */`);
  return [`${indent}/**`, ...lines.map((line) => `${indent} * ${line}`.trimEnd()), `${indent} */`];
}
