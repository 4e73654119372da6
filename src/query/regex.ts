import { matchFrom } from '../builtins/regex/matcher.js';
import { Program } from '../builtins/regex/program.js';
import { PonensError } from '../terms/errors.js';

/** A regular expression that looks for a match anywhere in a text, within a bounded number of steps. */
export class Regex {
  private readonly program: Program;

  /** @param flags Any of `i`, `m`, `s` and `x`. */
  constructor(pattern: string, flags = '') {
    const [unknown] = /[^imsx]/.exec(flags) ?? [];
    if (unknown) throw new PonensError('bad-regex', `"${unknown}" is not a modifier; there are i, m, s and x`);
    // Letters, digits and case are Unicode's, and only a line feed ends a line.
    this.program = new Program(`(?Ud${flags})${pattern}`);
  }

  isIn(text: string): boolean {
    return matchFrom(this.program, text, 0) !== undefined;
  }

  /** Replaces each match, none of which may be empty. `replacement` gets the match and then its groups. */
  replaceIn(text: string, replacement: (groups: ReadonlyArray<string | undefined>) => string): string {
    let replaced = '';
    let at = 0;
    for (let match; (match = matchFrom(this.program, text, at)); at = match.end) {
      if (match.start === match.end) throw new PonensError('bad-regex', 'the pattern matches an empty string');
      replaced += text.slice(at, match.start) + replacement([text.slice(match.start, match.end), ...match.groups]);
    }
    return replaced + text.slice(at);
  }
}
