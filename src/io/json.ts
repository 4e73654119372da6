import { PonensError } from '../terms/errors.js';
import { LIMITS } from './limits.js';

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// eslint-disable-next-line no-control-regex
const PLAIN_RUN = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** `JSON.parse`, whose errors often lack a place, after a pass that finds the place of any fault and limits the depth. */
export function parseJson(text: string, file?: string): unknown {
  new JsonChecker(text, file).document();
  return JSON.parse(text);
}

class JsonChecker {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly file?: string,
  ) {}

  document(): void {
    this.value(0);
    this.skip(SPACE);
    if (this.at < this.text.length) throw this.expected('the end of the document');
  }

  private value(depth: number): void {
    if (depth > LIMITS.jsonDepth)
      throw this.error('nesting-limit', `JSON is nested more than ${LIMITS.jsonDepth} deep`);
    if (this.take('"')) return this.restOfString();
    if (this.take('[')) return this.items(']', () => this.value(depth + 1));
    if (this.take('{')) {
      const keys = new Set<string>();
      return this.items('}', () => this.member(keys, depth + 1));
    }
    if (!this.skip(SCALAR)) throw this.expected('a value');
  }

  private items(close: string, item: () => void): void {
    if (this.take(close)) return;
    do item();
    while (this.take(','));
    if (!this.take(close)) throw this.expected(`"," or "${close}"`);
  }

  private member(keys: Set<string>, depth: number): void {
    if (!this.take('"')) throw this.expected('a key in double quotes');
    const start = this.at - 1;
    this.restOfString();
    const key = this.text.slice(start, this.at);
    if (keys.has(key)) throw this.error('rdf-syntax', `the key ${key} comes twice, and one value would be lost`, start);
    keys.add(key);
    if (!this.take(':')) throw this.expected('":"');
    this.value(depth);
  }

  private restOfString(): void {
    do this.skip(PLAIN_RUN);
    while (this.skip(ESCAPE));
    if (this.text[this.at] !== '"') throw this.expected('a closing quote or a valid escape');
    this.at++;
  }

  private take(character: string): boolean {
    if (this.text.charCodeAt(this.at) <= 0x20) this.skip(SPACE);
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private expected(what: string): PonensError {
    if (this.at >= this.text.length) return this.error('rdf-syntax', `the input ends where ${what} should follow`);
    return this.error('rdf-syntax', `expected ${what} but found ${JSON.stringify(this.text[this.at])}`);
  }

  private error(code: string, message: string, at = this.at): PonensError {
    let line = 1;
    let lineStart = 0;
    for (let end; (end = this.text.indexOf('\n', lineStart)) >= 0 && end < at; lineStart = end + 1) line++;
    return new PonensError(code, message, { file: this.file, line, column: at - lineStart + 1 });
  }
}
