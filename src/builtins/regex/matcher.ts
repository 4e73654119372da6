import { PonensError } from '../../terms/errors.js';
import { fold } from './characters.js';
import {
  AHEAD,
  ANCHOR,
  ATOMIC,
  BEGIN_ROUND,
  BEHIND,
  CHARACTER,
  CLOSE,
  COUNTER,
  END,
  ENTER_LOOP,
  GROUP,
  type Instruction,
  JUMP,
  LOOP,
  OPEN,
  type Program,
  REFERENCE,
  RUN,
  SPLIT,
} from './program.js';
import { showPattern } from './scanner.js';

const BASE_STEPS = 10_000_000;
const STEPS_A_CHARACTER = 100;
/** Most matches are over before remembering choices would pay. */
const STEPS_BEFORE_REMEMBERING = 2_000;
const MAX_REMEMBERED_BITS = 2 ** 27;
const NOWHERE = -1;

/**
 * What each group captured if the whole text matches, with undefined for a group that took no part.
 * Throws `regex-limit` if it cannot tell within its budget of steps.
 */
export function matchWhole(program: Program, text: string): Array<string | undefined> | undefined {
  const matcher = new Matcher(program, text);
  return matcher.run(0, 0, text.length) === NOWHERE ? undefined : matcher.groups();
}

export interface Match {
  readonly start: number;
  readonly end: number;
  readonly groups: Array<string | undefined>;
}

/** The first match that starts at or after `from`, as Java's `find`. All the starts share one budget. */
export function matchFrom(program: Program, text: string, from: number): Match | undefined {
  const matcher = new Matcher(program, text);
  for (let start = from; start <= text.length; start += text.codePointAt(start)! > 0xffff ? 2 : 1) {
    const end = matcher.run(0, start, NOWHERE);
    if (end !== NOWHERE) return { start, end, groups: matcher.groups() };
  }
  return undefined;
}

/**
 * Backtracks in Java's order, on stacks of its own. It does not make a choice twice in one situation, which keeps
 * the time linear in the text for patterns without back-references, look-around and atomic groups.
 */
class Matcher {
  private readonly registers: number[] = [];
  /** Pairs of a register and its earlier value. */
  private readonly trail: number[] = [];
  /** A bit for each state of a choice at each position. */
  private tried: Uint8Array | undefined = undefined;
  private steps = 0;
  private readonly maxSteps: number;

  constructor(
    private readonly program: Program,
    private readonly text: string,
  ) {
    for (let i = 0; i < program.registerCount; i++) this.registers.push(NOWHERE);
    this.maxSteps = BASE_STEPS + STEPS_A_CHARACTER * text.length;
  }

  groups(): Array<string | undefined> {
    const groups = [];
    for (let i = 0; i < this.program.groupCount; i++) groups.push(this.captured(i * GROUP.size));
    return groups;
  }

  /** Runs up to an `END`, which must be reached at `goal` unless that is `NOWHERE`. Returns the position there. */
  run(next: number, at: number, goal: number): number {
    const { text, registers, trail } = this;
    const { code } = this.program;
    const trailAtStart = trail.length;
    /** Triples of an instruction, a position and a length of the trail. */
    const untried: number[] = [];
    for (;;) {
      if (++this.steps > this.maxSteps) throw this.tooSlow();
      const instruction = code[next++];
      const { register, target } = instruction;
      switch (instruction.op) {
        case CHARACTER: {
          const character = text.codePointAt(at);
          at =
            character !== undefined && instruction.character!(character) ? at + (character > 0xffff ? 2 : 1) : NOWHERE;
          break;
        }
        case RUN:
          at = this.afterRun(instruction, next, at, untried);
          break;
        case ANCHOR:
          if (!instruction.anchor!(text, at)) at = NOWHERE;
          break;
        case JUMP:
          next = target;
          break;
        case LOOP:
        case SPLIT:
          if (instruction.op === LOOP) {
            const rounds = registers[register + COUNTER.rounds];
            // As in Java, a round that matched nothing is the last.
            if (rounds >= instruction.max || registers[register + COUNTER.roundStart] === at) next = target;
            if (next === target || rounds < instruction.min) break;
          }
          if (this.steps > STEPS_BEFORE_REMEMBERING && this.wasTried(instruction, at)) {
            at = NOWHERE;
          } else {
            untried.push(instruction.flipped ? next : target, at, trail.length);
            if (instruction.flipped) next = target;
          }
          break;
        case ENTER_LOOP:
          this.set(register + COUNTER.rounds, 0);
          this.set(register + COUNTER.roundStart, NOWHERE);
          break;
        case BEGIN_ROUND:
          this.set(register + COUNTER.rounds, registers[register + COUNTER.rounds] + 1);
          this.set(register + COUNTER.roundStart, at);
          break;
        case OPEN:
          this.set(register + GROUP.opened, at);
          break;
        case CLOSE:
          this.set(register + GROUP.start, registers[register + GROUP.opened]);
          this.set(register + GROUP.end, at);
          break;
        case REFERENCE:
          at = this.afterRepetition(instruction, at);
          break;
        case ATOMIC:
          at = this.run(next, at, NOWHERE);
          next = target;
          break;
        case AHEAD:
        case BEHIND:
          if (this.looks(instruction, next, at) === instruction.flipped) at = NOWHERE;
          next = target;
          break;
        case END:
          if (goal === NOWHERE || at === goal) return at;
          at = NOWHERE;
      }
      if (at !== NOWHERE) continue;
      const keep = untried.pop();
      while (trail.length > (keep ?? trailAtStart)) {
        const earlier = trail.pop()!;
        registers[trail.pop()!] = earlier;
      }
      if (keep === undefined) return NOWHERE;
      at = untried.pop()!;
      next = untried.pop()!;
    }
  }

  /** Notes in `untried` each earlier end of the run from which the instruction `next` may succeed. */
  private afterRun(run: Instruction, next: number, start: number, untried: number[]): number {
    const { text } = this;
    const { character: accepts, follower } = run;
    for (let at = start; ; this.steps++) {
      if (this.steps > STEPS_BEFORE_REMEMBERING && this.wasTried(run, at)) return NOWHERE;
      const character = text.codePointAt(at);
      if (character === undefined || !accepts!(character)) return at;
      if (follower === undefined || follower(character)) untried.push(next, at, this.trail.length);
      at += character > 0xffff ? 2 : 1;
    }
  }

  private set(register: number, value: number): void {
    this.trail.push(register, this.registers[register]);
    this.registers[register] = value;
  }

  private captured(group: number): string | undefined {
    const end = this.registers[group + GROUP.end];
    return end === NOWHERE ? undefined : this.text.slice(this.registers[group + GROUP.start], end);
  }

  private afterRepetition({ register, flags }: Instruction, at: number): number {
    const captured = this.captured(register);
    if (captured === undefined) return NOWHERE;
    for (const character of captured) {
      const found = this.text.codePointAt(at);
      if (found === undefined || fold(found, flags) !== fold(character.codePointAt(0)!, flags)) return NOWHERE;
      at += character.length;
      this.steps++;
    }
    return at;
  }

  private looks({ op, max }: Instruction, body: number, at: number): boolean {
    if (op === AHEAD) return this.run(body, at, NOWHERE) !== NOWHERE;
    for (let start = at; start >= Math.max(0, at - max); start--) {
      const splitsPair = this.text.codePointAt(start - 1)! > 0xffff;
      if (!splitsPair && this.run(body, start, at) !== NOWHERE) return true;
    }
    return false;
  }

  /** Whether the choice was made before in this very situation, and so has failed. Notes that it is made now. */
  private wasTried({ loops, firstState }: Instruction, at: number): boolean {
    const bits = this.program.states * (this.text.length + 1);
    if (!loops || bits > MAX_REMEMBERED_BITS) return false;
    let state = 0;
    for (const { register, distinctRounds } of loops) {
      // A round that has matched nothing yet may end its loop, which makes for another situation.
      if (this.registers[register + COUNTER.roundStart] === at) return false;
      state = state * distinctRounds + Math.min(this.registers[register + COUNTER.rounds], distinctRounds - 1);
    }
    const bit = at * this.program.states + firstState + state;
    const tried = (this.tried ??= new Uint8Array((bits >> 3) + 1));
    const before = tried[bit >> 3];
    return (tried[bit >> 3] = before | (1 << (bit & 7))) === before;
  }

  private tooSlow(): PonensError {
    const task = `${showPattern(this.program.pattern)} against ${this.text.length} characters`;
    return new PonensError('regex-limit', `matching ${task} takes more than ${this.maxSteps} steps`, {
      hint: 'back-references, look-around and atomic groups make nested repetitions slow',
    });
  }
}
