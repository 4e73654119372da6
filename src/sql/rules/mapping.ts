import type * as RDF from '@rdfjs/types';
import { withDefaultPrefixes } from '../../rules/prefixes.js';
import { PonensError } from '../../terms/errors.js';
import { RDF_NS, XSD_NS } from '../../terms/namespaces.js';
import { namedNode } from '../../terms/term.js';
import { type Dialect, quoteName, where } from '../store/dialect.js';
import { escapeText } from '../store/encoding.js';
import { columnLiteral, columnText, MAPPED_TYPES } from './column-values.js';
import { constantOperand, type Operand, plainOperand } from './operand.js';
import { steps } from './sqlite-numbers.js';

/** How the rows of a user's own tables read as triples. Names are prefixed names or absolute IRIs. */
export interface Mapping {
  readonly prefixes?: Readonly<Record<string, string>>;
  readonly tables: readonly TableMapping[];
}

export interface TableMapping {
  /** A table or a view. */
  readonly table: string;
  readonly schema?: string;
  /** A row's IRI, with columns in braces, such as `ex:employee/{id}`. */
  readonly subject: string;
  readonly class?: string;
  /** By predicate. A row with NULL in a column that a triple needs gives no such triple. */
  readonly properties?: Readonly<Record<string, ObjectMapping>>;
}

/** A string column's name, a column as a literal of some type or language, or an IRI with columns in braces. */
export type ObjectMapping =
  | string
  | { readonly column: string; readonly datatype?: string; readonly language?: string }
  | { readonly iri: string };

/** A query for the triples that one entry of a mapping stands for. */
export interface MappedFacts {
  readonly predicate: RDF.NamedNode;
  /** The object, if it is the same in all. */
  readonly object?: RDF.Term;
  readonly operands: readonly Operand[];
  /** FROM and WHERE. */
  readonly rows: string;
}

/** What may not stand in an IRI, or would change how it reads. The percent sign must come first. */
const UNSAFE = [...'% "<>\\^`{|}/?#\t\n\r'];

export function mappedFacts(dialect: Dialect, mapping: Mapping, file?: string): MappedFacts[] {
  const bad = (path: string, problem: string): PonensError =>
    new PonensError('bad-mapping', `${path} ${problem}`, { file });
  const record = (value: unknown, path: string, known?: readonly string[]): Record<string, unknown> => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) throw bad(path, 'must be an object');
    const stray = Object.keys(value).find((key) => known?.includes(key) === false);
    if (stray !== undefined) throw bad(path, `has "${stray}", and can have only ${known!.join(', ')}`);
    return value as Record<string, unknown>;
  };
  const text = (value: unknown, path: string): string => {
    if (typeof value !== 'string' || value === '' || value.includes('\0'))
      throw bad(path, 'must be a string that is not empty');
    return value;
  };

  const top = record(mapping, 'the mapping', ['prefixes', 'tables']);
  const declared = Object.entries(record(top.prefixes ?? {}, 'prefixes'));
  const prefixes = withDefaultPrefixes(declared.map(([name, iri]) => [name, text(iri, `prefixes.${name}`)] as const));
  const expand = (value: unknown, path: string): string => {
    const name = text(value, path);
    const [, prefix, local] = /^([^:{]*):(.*)$/s.exec(name) ?? [];
    if (prefixes.has(prefix)) return prefixes.get(prefix) + local;
    if (/^([a-z][a-z\d+.-]*:\/\/|urn:|mailto:|tag:|tel:)/i.test(name)) return name;
    throw bad(path, `is "${name}", which has no declared prefix and is no absolute IRI`);
  };
  const template = (value: unknown, path: string, columns: string[]): Operand => {
    const parts = (/^\{[^{}]+\}$/.test(text(value, path)) ? (value as string) : expand(value, path)).split(
      /\{([^{}]+)\}/,
    );
    const whole = parts.length === 3 && parts[0] + parts[2] === '';
    const pieces = parts.map((part, at) => {
      if (at % 2 === 0 && /[{}]/.test(part)) throw bad(path, 'has a brace that does not enclose the name of a column');
      if (at % 2 === 0) return dialect.text((at === 0 ? '<' : '') + escapeText(part));
      columns.push(`t.${quoteName(part)}`);
      const raw = columnText(dialect, columns.at(-1)!);
      return whole ? raw : percentEncoded(dialect, raw);
    });
    return plainOperand(pieces.filter((piece) => piece !== `''`).join(' || '));
  };
  const object = (value: unknown, path: string, columns: string[]): Operand => {
    const entry = typeof value === 'string' ? { column: value } : record(value, path);
    if ('iri' in entry) return template(record(entry, path, ['iri']).iri, `${path}.iri`, columns);
    record(entry, path, ['column', 'language' in entry ? 'language' : 'datatype']);
    columns.push(`t.${quoteName(text(entry.column, `${path}.column`))}`);
    const language = 'language' in entry ? text(entry.language, `${path}.language`) : undefined;
    if (language && !/^[a-z]+(-[a-z\d]+)*$/i.test(language)) throw bad(`${path}.language`, 'is no language tag');
    const literal = columnLiteral(
      dialect,
      columns.at(-1)!,
      expand(entry.datatype ?? `${XSD_NS}string`, `${path}.datatype`),
      language,
    );
    if (!literal)
      throw bad(
        `${path}.datatype`,
        `cannot be mapped; of the types that match by value, these can: ${MAPPED_TYPES.join(', ')}`,
      );
    return literal;
  };

  if (!Array.isArray(top.tables)) throw bad('tables', 'must be an array');
  return top.tables.flatMap((value, index) => {
    const path = `tables[${index}]`;
    const entry = record(value, path, ['table', 'schema', 'subject', 'class', 'properties']);
    const table = (['schema', 'table'] as const)
      .filter((part) => part === 'table' || part in entry)
      .map((part) => quoteName(text(entry[part], `${path}.${part}`)));
    const facts = (iri: string, objectOf: (columns: string[]) => Operand): MappedFacts => {
      const columns: string[] = [];
      const predicate = namedNode(iri);
      const operands = [
        template(entry.subject, `${path}.subject`, columns),
        constantOperand(dialect, predicate),
        objectOf(columns),
      ];
      const rows = `FROM ${table.join('.')} AS t${where([...new Set(columns)].map((column) => `${column} IS NOT NULL`))}`;
      return { predicate, object: operands[2].constant, operands, rows };
    };
    const all = Object.entries(record(entry.properties ?? {}, `${path}.properties`)).map(([name, how]) =>
      facts(expand(name, `a key of ${path}.properties`), (columns) =>
        object(how, `${path}.properties["${name}"]`, columns),
      ),
    );
    if (!('class' in entry)) return all;
    return [
      facts(`${RDF_NS}type`, () => constantOperand(dialect, namedNode(expand(entry.class, `${path}.class`)))),
      ...all,
    ];
  });
}

function percentEncoded(dialect: Dialect, text: string): string {
  const replace = (inner: string, character: string): string =>
    `replace(${inner}, ${dialect.text(character)}, '${encodeURIComponent(character)}')`;
  if (dialect.name === 'postgres') return UNSAFE.reduce(replace, text);
  // In steps, as older releases of SQLite parse only shallow nesting.
  const groups = [0, 4, 8, 12].map((at, step) => ({
    [`e${step}`]: UNSAFE.slice(at, at + 4).reduce(replace, step === 0 ? text : `e${step - 1}`),
  }));
  return steps(groups, 'e3');
}
