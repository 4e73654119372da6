import { PonensError } from '../../terms/errors.js';
import { quote } from '../../terms/format.js';
import { type CharacterTest, isLineEnd, not, property, range, shorthand, single, tabulated } from './characters.js';

const MAX_DEPTH = 200;
const CONTROLS: Record<string, number> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };

/** How messages show a pattern. */
export function showPattern(pattern: string): string {
  return quote(pattern.length > 80 ? `${pattern.slice(0, 80)}...` : pattern);
}

/** Reads the characters, escapes and classes of a pattern in the syntax of `java.util.regex`. */
export class Scanner {
  /** The letters of the flags that are set. */
  protected flags = '';
  private readonly source: string;
  private at = 0;
  private depth = 0;

  constructor(private readonly pattern: string) {
    const escaped = (text: string): string =>
      text.replace(/[^]/gu, (one) => `\\x{${one.codePointAt(0)!.toString(16)}}`);
    this.source = pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (all, quoted?: string) =>
      quoted === undefined ? all : escaped(quoted),
    );
  }

  protected fail(cause: string): never {
    throw new PonensError('bad-regex', `the regular expression ${showPattern(this.pattern)} ${cause}`);
  }

  /** The next character that counts, or '' at the end. */
  protected peek(): string {
    while (this.flags.includes('x') && /[ \t-\r#]/.test(this.source.charAt(this.at))) {
      if (this.source[this.at++] !== '#') continue;
      while (this.at < this.source.length && !isLineEnd(this.source.charCodeAt(this.at), this.flags)) this.at++;
    }
    return this.source.charAt(this.at);
  }

  protected skip(text: string): boolean {
    this.peek();
    const found = this.source.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /** @param token A sticky expression. */
  protected take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.source);
    if (found) this.at = token.lastIndex;
    return found;
  }

  protected nested<T>(read: () => T): T {
    if (++this.depth > MAX_DEPTH) this.fail(`nests more than ${MAX_DEPTH} deep`);
    const result = read();
    this.depth--;
    return result;
  }

  /** Whatever matches one character: itself, an escape or a class. */
  protected characterSet(): CharacterTest {
    if (this.skip('[')) return this.nested(() => this.bracketed());
    const member = this.member();
    return typeof member === 'number' ? single(member, this.flags) : member;
  }

  private bracketed(): CharacterTest {
    const negated = this.take(/\^/y);
    const operands: CharacterTest[][] = [[]];
    for (let first = true; first || !this.skip(']'); first = false) {
      if (this.peek() === '') this.fail('has a "[" that is never closed');
      if (this.skip('&&')) operands.push([]);
      else operands.at(-1)!.push(this.peek() === '[' ? this.characterSet() : this.memberOrRange());
    }
    const unions = operands.filter((union) => union.length > 0);
    if (unions.length === 0) this.fail('has an empty class');
    const test: CharacterTest = (code) => unions.every((union) => union.some((member) => member(code)));
    return tabulated(negated ? not(test) : test);
  }

  private memberOrRange(): CharacterTest {
    const low = this.member();
    if (typeof low !== 'number') return low;
    if (this.peek() !== '-' || !this.take(/-(?=[^[\]])/y)) return single(low, this.flags);
    const high = this.member();
    if (typeof high !== 'number' || high < low)
      this.fail('has a range that does not go from a lower to a higher character');
    return range(low, high, this.flags);
  }

  private member(): number | CharacterTest {
    const escaped = this.skip('\\');
    const [character] = this.take(/[^]/uy) ?? this.fail('ends too soon');
    if (!escaped || !/[a-zA-Z\d]/.test(character)) return character.codePointAt(0)!;
    if (character !== 'p' && character !== 'P') {
      const meaning = CONTROLS[character] ?? shorthand(character, this.flags) ?? this.codeAfter(character);
      return meaning ?? this.fail(`has the escape \\${character}, which is malformed or not supported`);
    }
    const [, long, name = long] = this.take(/\{([^}]*)\}|([^{])/y) ?? this.fail('has an unfinished \\p');
    const test = property(name, this.flags) ?? this.fail(`has \\p{${name}}, which is unknown or not supported`);
    return character === 'p' ? test : not(test);
  }

  private codeAfter(letter: string): number | undefined {
    const number = (token: RegExp, radix: number): number | undefined => {
      const digits = this.take(token)?.slice(1).join('');
      return digits && parseInt(digits, radix) <= 0x10ffff ? parseInt(digits, radix) : undefined;
    };
    if (letter === '0') return number(/([0-3][0-7]{2}|[0-7]{1,2})/y, 8);
    if (letter === 'x') return number(/([\da-f]{2})|\{([\da-f]+)\}/iy, 16);
    if (letter === 'c') return this.take(/[^]/y)?.map((control) => control.charCodeAt(0) ^ 64)[0];
    const unit = letter === 'u' ? number(/([\da-f]{4})/iy, 16) : undefined;
    const low = unit && unit >> 10 === 0x36 ? number(/\\u([dD][c-fC-F][\da-fA-F]{2})/y, 16) : undefined;
    return low ? String.fromCharCode(unit!, low).codePointAt(0) : unit;
  }
}
