import type * as RDF from '@rdfjs/types';
import type { Row } from '../graph/join.js';
import { safeLabel, termSyntax } from '../io/term-syntax.js';
import { NOT_IN_XML } from '../io/xml-literal.js';
import { PonensError } from '../terms/errors.js';
import { hex4 } from '../terms/format.js';
import { XSD_STRING } from '../terms/term.js';
import type { BooleanAnswer, RowsAnswer } from './answer.js';

/** The W3C's four formats for the results of `SELECT` and `ASK`. */
export type ResultFormat = 'json' | 'xml' | 'csv' | 'tsv';

interface ResultWriter {
  boolean(value: boolean): string;
  head(variables: readonly string[]): string;
  row(row: Row, variables: readonly string[], isFirst: boolean): string;
  readonly tail: string;
}

const XML_START = '<?xml version="1.0"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';
const PARTS = ['subject', 'predicate', 'object'] as const;

const WRITERS: Readonly<Record<ResultFormat, ResultWriter>> = {
  json: {
    boolean: (value) => `{"head":{},"boolean":${value}}\n`,
    head: (variables) => `{"head":{"vars":${JSON.stringify(variables)}},"results":{"bindings":[`,
    row: (row, variables, isFirst) => {
      const cells = row.flatMap((term, at) =>
        term ? `${JSON.stringify(variables[at])}:${JSON.stringify(jsonTerm(term))}` : [],
      );
      return `${isFirst ? '' : ','}\n{${cells.join(',')}}`;
    },
    tail: '\n]}}\n',
  },
  xml: {
    boolean: (value) => `${XML_START}<head/>\n<boolean>${value}</boolean>\n</sparql>\n`,
    head: (variables) =>
      `${XML_START}<head>${variables.map((name) => `<variable name="${xmlText(name)}"/>`).join('')}</head>\n<results>\n`,
    row: (row, variables) => {
      const cells = row.map(
        (term, at) => term && `<binding name="${xmlText(variables[at])}">${xmlTerm(term)}</binding>`,
      );
      return `<result>${cells.join('')}</result>\n`;
    },
    tail: '</results>\n</sparql>\n',
  },
  csv: {
    boolean: (value) => `${value}\r\n`,
    head: (variables) => `${variables.join(',')}\r\n`,
    row: (row) => `${row.map((term) => term && csvCell(term)).join(',')}\r\n`,
    tail: '',
  },
  tsv: {
    boolean: (value) => `${value}\n`,
    head: (variables) => `${variables.map((name) => `?${name}`).join('\t')}\n`,
    row: (row) => `${row.map((term) => term && termSyntax(term, escapedIri)).join('\t')}\n`,
    tail: '',
  },
};

/** An answer as a document, piece by piece. */
export async function* resultText(answer: RowsAnswer | BooleanAnswer, format: ResultFormat): AsyncGenerator<string> {
  const writer = WRITERS[format];
  if (answer.type === 'boolean') return yield writer.boolean(answer.value);
  // Held back until there are rows, so that a query that fails at once prints nothing.
  let text = writer.head(answer.variables);
  let count = 0;
  for await (const rows of answer.rows) {
    for (const row of rows) {
      text += writer.row(row, answer.variables, count++ === 0);
      if (text.length < 1 << 16) continue;
      yield text;
      text = '';
    }
  }
  yield text + writer.tail;
}

/** A term in the SPARQL results JSON format. */
export type JsonTerm =
  | { readonly type: 'uri' | 'bnode'; readonly value: string }
  | {
      readonly type: 'literal';
      readonly value: string;
      datatype?: string;
      'xml:lang'?: string;
      'its:dir'?: 'ltr' | 'rtl';
    }
  | { readonly type: 'triple'; readonly value: Readonly<Record<(typeof PARTS)[number], JsonTerm>> };

function jsonTerm(term: RDF.Term): JsonTerm {
  const { value } = term;
  switch (term.termType) {
    case 'BlankNode':
      return { type: 'bnode', value: safeLabel(value) };
    case 'Literal':
      if (term.language)
        return { type: 'literal', value, 'xml:lang': term.language, 'its:dir': term.direction || undefined };
      return { type: 'literal', value, datatype: term.datatype.equals(XSD_STRING) ? undefined : term.datatype.value };
    case 'Quad': {
      const [subject, predicate, object] = PARTS.map((part) => jsonTerm(term[part]));
      return { type: 'triple', value: { subject, predicate, object } };
    }
    default:
      return { type: 'uri', value };
  }
}

function xmlTerm(term: RDF.Term): string {
  switch (term.termType) {
    case 'BlankNode':
      return `<bnode>${safeLabel(term.value)}</bnode>`;
    case 'Literal': {
      let attributes = term.datatype.equals(XSD_STRING) ? '' : ` datatype="${xmlText(term.datatype.value)}"`;
      if (term.language) attributes = ` xml:lang="${xmlText(term.language)}"`;
      if (term.direction) attributes += ` xmlns:its="http://www.w3.org/2005/11/its" its:dir="${term.direction}"`;
      return `<literal${attributes}>${xmlText(term.value)}</literal>`;
    }
    case 'Quad':
      return `<triple>${PARTS.map((part) => `<${part}>${xmlTerm(term[part])}</${part}>`).join('')}</triple>`;
    default:
      return `<uri>${xmlText(term.value)}</uri>`;
  }
}

function xmlText(text: string): string {
  const [forbidden] = NOT_IN_XML.exec(text) ?? [];
  if (forbidden === undefined) return text.replace(/[<>&"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
  throw new PonensError('unwritable-result', `XML cannot hold the character U+${hex4(forbidden)}; ask for JSON`);
}

function escapedIri(iri: string): string {
  return `<${iri.replace(/[\p{Cc} <>"\\]/gu, (character) => `\\u${hex4(character)}`)}>`;
}

/** A text that a spreadsheet would run as a formula gets an apostrophe in front, which marks it as text. */
function csvCell(term: RDF.Term): string {
  let text = term.termType === 'BlankNode' || term.termType === 'Quad' ? termSyntax(term) : term.value;
  if (/^[=+\-@\t\r]/.test(text) && !/^[+-]?(?:[\d.]+(?:e[+-]?\d+)?|INF)$/i.test(text)) text = `'${text}`;
  return /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
