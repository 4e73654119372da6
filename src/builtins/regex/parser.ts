import { type Anchor, lastLineEnd, lineEnd, lineStart, textEnd, textStart, wordBoundary } from './anchors.js';
import { type CharacterTest, isLineEnd, shorthand, single } from './characters.js';
import { Scanner } from './scanner.js';

export type Expression =
  | { readonly kind: 'character'; readonly test: CharacterTest }
  | { readonly kind: 'anchor'; readonly test: Anchor }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Expression[] }
  | { readonly kind: 'group'; readonly index: number; readonly body: Expression }
  | { readonly kind: 'reference'; readonly index: number; readonly flags: string }
  | { readonly kind: 'atomic' | 'ahead' | 'behind'; readonly negated: boolean; readonly body: Expression }
  | Repeat;

export interface Repeat {
  readonly kind: 'repeat';
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
  readonly body: Expression;
}

const NOTHING: Expression = { kind: 'sequence', parts: [] };
const character = (test: CharacterTest): Expression => ({ kind: 'character', test });
const anchor = (test: Anchor): Expression => ({ kind: 'anchor', test });

/** Reads the structure of a pattern in the syntax of `java.util.regex`. What it cannot honour, it refuses. */
export class Parser extends Scanner {
  groupCount = 0;
  hasReferences = false;
  private readonly groupNames = new Map<string, number>();

  parse(): Expression {
    const whole = this.choice();
    return this.peek() === '' ? whole : this.fail('has a ")" that closes nothing');
  }

  private choice(): Expression {
    const parts = [this.sequence()];
    while (this.skip('|')) parts.push(this.sequence());
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  private sequence(): Expression {
    const parts: Expression[] = [];
    while (!['', '|', ')'].includes(this.peek())) {
      const atom = this.atom();
      if (atom) parts.push(this.quantified(atom));
    }
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  private quantified(body: Expression): Expression {
    const bounds = this.bounds();
    if (!bounds) return body;
    const lazy = this.skip('?');
    const repeat: Expression = { kind: 'repeat', min: bounds[0], max: bounds[1], lazy, body };
    return !lazy && this.skip('+') ? { kind: 'atomic', negated: false, body: repeat } : repeat;
  }

  private bounds(): readonly [number, number] | undefined {
    if (this.skip('?')) return [0, 1];
    if (this.skip('*')) return [0, Infinity];
    if (this.skip('+')) return [1, Infinity];
    if (!this.skip('{')) return undefined;
    const counts = this.flags.includes('x') ? /(\d+)\s*(?:,\s*(\d*)\s*)?\}/y : /(\d+)(?:,(\d*))?\}/y;
    const [, min, max = min] = this.take(counts) ?? this.fail('has a "{" that starts no count: write "\\{"');
    if (max && Number(max) < Number(min)) this.fail(`has the count {${min},${max}}, which goes down`);
    return [Number(min), max ? Number(max) : Infinity];
  }

  /** Undefined for a group that only sets flags. */
  private atom(): Expression | undefined {
    const { flags } = this;
    const next = this.peek();
    if ('*+?'.includes(next)) this.fail(`has a "${next}" with nothing to repeat`);
    // Java reads a count that follows nothing as a repetition of the empty string.
    if (next === '{') return NOTHING;
    if (this.skip('(')) return this.nested(() => this.group());
    if (this.skip('.')) return character(flags.includes('s') ? () => true : (code) => !isLineEnd(code, flags));
    if (this.skip('^')) return anchor(flags.includes('m') ? lineStart(flags) : textStart);
    if (this.skip('$')) return anchor(flags.includes('m') ? lineEnd(flags) : lastLineEnd(flags));
    const [, letter] = this.take(/\\([AGzZbBRk1-9])/y) ?? [];
    return letter ? this.escape(letter) : character(this.characterSet());
  }

  private escape(letter: string): Expression {
    const { flags } = this;
    if (letter === 'A' || letter === 'G') return anchor(textStart);
    if (letter === 'z') return anchor(textEnd);
    if (letter === 'Z') return anchor(lastLineEnd(flags));
    if (letter === 'b' || letter === 'B') {
      const isBoundary = wordBoundary(flags);
      return anchor((text, at) => isBoundary(text, at) === (letter === 'b'));
    }
    if (letter === 'R') {
      const crLf: Expression = { kind: 'sequence', parts: [13, 10].map((code) => character(single(code, ''))) };
      return { kind: 'choice', parts: [crLf, character(shorthand('v', '')!)] };
    }
    this.hasReferences = true;
    return { kind: 'reference', index: letter === 'k' ? this.namedGroup() : this.numberedGroup(Number(letter)), flags };
  }

  private namedGroup(): number {
    const [, name = ''] = this.take(/<(\w+)>/y) ?? [];
    return this.groupNames.get(name) ?? this.fail(`refers to a group <${name}> that it does not have`);
  }

  /** Takes more digits for as long as they name a group that has begun. */
  private numberedGroup(index: number): number {
    while (/\d/.test(this.peek()) && index * 10 + Number(this.peek()) <= this.groupCount) {
      index = index * 10 + Number(this.take(/\d/y)![0]);
    }
    return index;
  }

  private group(): Expression | undefined {
    const outerFlags = this.flags;
    const body = (): Expression => {
      const inside = this.choice();
      if (!this.skip(')')) this.fail('has a "(" that is never closed');
      this.flags = outerFlags;
      return inside;
    };
    if (!this.skip('?')) return { kind: 'group', index: ++this.groupCount, body: body() };

    const [, behind, sign] = this.take(/(<?)([=!])/y) ?? [];
    if (sign) return { kind: behind ? 'behind' : 'ahead', negated: sign === '!', body: body() };
    if (this.skip('>')) return { kind: 'atomic', negated: false, body: body() };
    const [, name] = this.take(/<([a-z][a-z\d]*)>/iy) ?? [];
    if (name) {
      if (this.groupNames.has(name)) this.fail(`has two groups named <${name}>`);
      this.groupNames.set(name, ++this.groupCount);
      return { kind: 'group', index: this.groupCount, body: body() };
    }
    const [, on, off = '', end] =
      this.take(/([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/y) ?? this.fail('has a "(?" that is malformed or not supported');
    const implied = (letters: string): string => letters.replace('U', 'Uu');
    this.flags = [...new Set(outerFlags + implied(on))].filter((flag) => !implied(off).includes(flag)).join('');
    return end === ':' ? body() : undefined;
  }
}
