import type * as RDF from '@rdfjs/types';
import type { Prefixes } from '../terms/format.js';
import { indexOf, type TermId } from '../terms/ids.js';
import { Outline } from './outline.js';
import { PrefixTable } from './prefix-table.js';
import { checkWritable, isBare, NAME_START, termSyntax } from './term-syntax.js';
import type { TripleList } from './triple-list.js';

const LOCAL_NAME = new RegExp(`^(?:[${NAME_START}\\w](?:[${NAME_START}\\w.-]*[${NAME_START}\\w-])?)?$`);
const INDENT = '    ';
const LINE_WIDTH = 100;

/** Turtle, a subject at a time, with the prefixes that it uses. */
export function* turtleText(list: TripleList, prefixes: Prefixes): Generator<string> {
  checkWritable(list, 'Turtle');
  const table = new PrefixTable(prefixes);
  const writer = new TurtleWriter(list, table);
  let separator = '';
  for (const [name, namespace] of table.inUse()) {
    yield `@prefix ${name}: <${namespace}> .\n`;
    separator = '\n';
  }
  for (const subject of writer.outline.roots()) {
    yield `${separator}${writer.name(subject)} ${writer.properties(subject, 1)} .\n`;
    separator = '\n';
  }
}

class TurtleWriter {
  readonly outline: Outline;
  private readonly names: string[];

  constructor(list: TripleList, table: PrefixTable) {
    const { ids, dictionary } = list;
    const iri = (value: string): string => table.split(value, LOCAL_NAME)?.join(':') ?? `<${value}>`;
    const syntax = (term: RDF.Term): string => (isBare(term) ? term.value : termSyntax(term, iri));
    this.outline = new Outline(list);
    this.names = new Array<string>(dictionary.size);
    for (let at = 0; at < ids.length; at++) {
      if (at % 3 !== 1 || ids[at] !== this.outline.type)
        this.names[indexOf(ids[at])] ??= syntax(dictionary.term(ids[at]));
    }
  }

  name(id: TermId): string {
    return this.names[indexOf(id)];
  }

  properties(subject: TermId, depth: number): string {
    const indent = INDENT.repeat(depth);
    const lines = [...this.outline.properties(subject)].map(([predicate, objects]) => {
      const texts = objects.map((object) => this.object(object, depth));
      const verb = predicate === this.outline.type ? 'a' : this.name(predicate);
      const oneLine = fitsLine(texts) || texts.every((text) => text.includes('\n'));
      return `${verb} ${texts.join(oneLine ? ', ' : `,\n${indent}${INDENT}`)}`;
    });
    return lines.join(` ;\n${indent}`);
  }

  private object(id: TermId, depth: number): string {
    const members = this.outline.takeList(id, depth)?.map((member) => this.object(member, depth + 1));
    if (members) return fitsLine(members) ? `( ${members.join(' ')} )` : block('(', members, ')', depth);
    if (!this.outline.takeNested(id, depth)) return this.name(id);
    const inside = this.properties(id, depth + 1);
    if (inside === '') return '[]';
    return fitsLine([inside]) ? `[ ${inside} ]` : block('[', [inside], ']', depth);
  }
}

function fitsLine(texts: readonly string[]): boolean {
  let width = 0;
  return texts.every((text) => (width += text.length + 2) < LINE_WIDTH && !text.includes('\n'));
}

function block(open: string, items: readonly string[], close: string, depth: number): string {
  const newLine = `\n${INDENT.repeat(depth)}`;
  return `${open}${items.map((item) => newLine + INDENT + item).join('')}${newLine}${close}`;
}
