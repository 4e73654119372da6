import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { matchFrom, matchWhole } from '../../src/builtins/regex/matcher.js';
import { Program } from '../../src/builtins/regex/program.js';
import { call } from './call.js';
import { REGEX_CASES } from './regex-cases.js';

const match = (pattern, text) => matchWhole(new Program(pattern), text)?.map((group) => group ?? '');

describe("Java's regular expressions", () => {
  it.each(REGEX_CASES)('%j on %j', (pattern, text, groups) => {
    expect(match(pattern, text)).toEqual(groups);
  });

  it.each(REGEX_CASES)('%j on %j is the same once choices are remembered', (pattern, text, groups) => {
    // The anchors use up the steps after which the matcher begins to remember.
    expect(match(`${'\\A'.repeat(3000)}${pattern}`, text)).toEqual(groups);
  });

  it.each([
    ['(a', 'never closed'],
    ['a)', 'closes nothing'],
    ['[a', 'never closed'],
    ['*a', 'nothing to repeat'],
    ['a{x}', 'starts no count'],
    ['a{2,1}', 'goes down'],
    ['[z-a]', 'range'],
    ['a\\', 'ends too soon'],
    ['\\y', '\\y'],
    ['\\X', 'not supported'],
    ['\\p{InOgham}', 'not supported'],
    ['\\p{constructor}', 'unknown'],
    ['(?P<a>b)', 'not supported'],
    ['\\k<a>', 'does not have'],
    ['('.repeat(10_000), 'nests more than'],
    ['['.repeat(10_000), 'nests more than'],
  ])('refuses a bad pattern (%#)', (pattern, cause) => {
    expect(() => new Program(pattern)).toThrow(
      expect.objectContaining({ code: 'bad-regex', message: expect.stringContaining(cause) }),
    );
  });

  it.each(['(a+)+b', '(a|aa)*b', '(a*)*b', '(.*a){12}b', '.*a.*a.*a.*b'])('answers %s within its budget', (pattern) => {
    expect(match(pattern, 'a'.repeat(5_000))).toBeUndefined();
  });

  it('searches from a position, in linear time', () => {
    expect(matchFrom(new Program('a(b+)'), 'ab abb', 1)).toEqual({ start: 3, end: 6, groups: ['bb'] });
    expect(matchFrom(new Program('a+b'), 'a'.repeat(20_000), 0)).toBeUndefined();
  });

  it('needs no call stack for a long text', () => {
    expect(match('(a|b)*', 'ab'.repeat(200_000))).toEqual(['b']);
  });

  it('gives up on a pattern that would run for ever, and says so', () => {
    expect(() => match('(a+)+\\1b', 'a'.repeat(60))).toThrow(expect.objectContaining({ code: 'regex-limit' }));
  });
});

it("captures what JavaScript's engine does where the two syntaxes agree, in short texts and long", () => {
  const piece = fc
    .tuple(fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '😀'), fc.constantFrom('', '*', '+', '?', '*?'), fc.boolean())
    .map(([character, count, isGroup]) => (isGroup ? `(${character}${count})` : character + count));
  const pattern = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''));
  const stretch = fc.tuple(fc.constantFrom('a', 'b', 'ab', '😀'), fc.constantFrom(1, 1, 2, 30));
  const text = fc.array(stretch, { maxLength: 3 }).map((parts) => parts.map(([part, n]) => part.repeat(n)).join(''));
  const property = fc.property(pattern, text, (source, subject) => {
    expect(matchWhole(new Program(source), subject)).toEqual(new RegExp(`^${source}$`, 'u').exec(subject)?.slice(1));
  });
  fc.assert(property, { seed: 4, numRuns: 5000 });
});

describe('the regex builtin', () => {
  it.each([
    ['regex("foo bar", "(.*) (.*)", ?a, ?b)', '"foo" "bar"'],
    ['regex("foo bar", "(.*) (.*)", ?a)', '"foo"'],
    ['regex("foo", "(.*)", ?a, ?b)', '"foo" ""'],
    ['regex("foo", "f.*")', true],
    ['regex("foo", "o")', false],
    ['regex(12, "1(.)", ?a)', '"2"'],
    ['regex(eg:name, ".*/(.*)", ?a)', '"name"'],
    ['regex(?unbound, ".*")', false],
  ])('%s gives %s', (text, result) => {
    expect(call(text)).toBe(result);
  });
});
