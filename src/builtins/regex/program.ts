import type { Anchor } from './anchors.js';
import type { CharacterTest } from './characters.js';
import { type Expression, Parser, type Repeat } from './parser.js';

export const CHARACTER = 0;
export const ANCHOR = 1;
/** Goes on with the next instruction and, should that fail, at `target`; or the other way round if `flipped`. */
export const SPLIT = 2;
export const JUMP = 3;
/** Notes in `register` where a group begins. */
export const OPEN = 4;
/** Captures from that note up to here. */
export const CLOSE = 5;
export const REFERENCE = 6;
export const ENTER_LOOP = 7;
/** Decides, as `SPLIT` does, between another round and leaving for `target`. */
export const LOOP = 8;
export const BEGIN_ROUND = 9;
/** These three run the instructions up to their own `END` apart, and go on at `target`. `flipped` negates. */
export const ATOMIC = 10;
export const AHEAD = 11;
export const BEHIND = 12;
export const END = 13;
/** Takes all the characters that pass its test, and gives them back one by one should what follows fail. */
export const RUN = 14;

/** A group's registers, from its first. */
export const GROUP = { opened: 0, start: 1, end: 2, size: 3 } as const;
/** A loop's registers, from its first. */
export const COUNTER = { rounds: 0, roundStart: 1, size: 2 } as const;

export class Instruction {
  target = 0;
  register = 0;
  flipped = false;
  min = 0;
  /** The most rounds of a loop, or the most code units that a look-behind can span. */
  max = 0;
  flags = '';
  character?: CharacterTest = undefined;
  /** For a run, the test that the character after it must pass, if that is known. */
  follower?: CharacterTest = undefined;
  anchor?: Anchor = undefined;
  /**
   * For a choice whose outcome depends only on the position and on the rounds of the loops around it: those loops, and
   * the first of its `Program.states`.
   */
  loops?: readonly Instruction[] = undefined;
  firstState = 0;

  constructor(readonly op: number) {}

  /** How many counts of rounds a loop tells apart. */
  get distinctRounds(): number {
    return (this.max === Infinity ? this.min : this.max) + 1;
  }
}

/** A pattern as instructions for `matchWhole`. */
export class Program {
  readonly code: Instruction[] = [];
  readonly groupCount: number;
  registerCount: number;
  /** How many different situations the choices can be in at one position. */
  states = 0;

  constructor(readonly pattern: string) {
    const parser = new Parser(pattern);
    const expression = parser.parse();
    this.groupCount = parser.groupCount;
    this.registerCount = parser.groupCount * GROUP.size;
    this.compile(expression, parser.hasReferences ? undefined : []);
    this.emit(END);
    this.code.forEach((instruction, at) => {
      if (instruction.op !== RUN) return;
      let next = at + 1;
      while (this.code[next].op === OPEN || this.code[next].op === CLOSE) next++;
      if (this.code[next].op === CHARACTER) instruction.follower = this.code[next].character;
    });
  }

  private emit(op: number, fields?: Partial<Instruction>): Instruction {
    const instruction = Object.assign(new Instruction(op), fields);
    this.code.push(instruction);
    return instruction;
  }

  private choose(choice: Instruction, loops: Instruction['loops']): Instruction {
    choice.loops = loops;
    choice.firstState = this.states;
    this.states += loops?.reduce((states, loop) => states * loop.distinctRounds, 1) ?? 0;
    return choice;
  }

  /** @param loops The loops around it, or undefined where a choice's outcome depends on more than they tell. */
  private compile(expression: Expression, loops: Instruction['loops']): void {
    const { code } = this;
    switch (expression.kind) {
      case 'character':
        return void this.emit(CHARACTER, { character: expression.test });
      case 'anchor':
        return void this.emit(ANCHOR, { anchor: expression.test });
      case 'sequence':
        return expression.parts.forEach((part) => this.compile(part, loops));
      case 'choice': {
        const jumps = expression.parts.slice(0, -1).map((part) => {
          const split = this.choose(this.emit(SPLIT), loops);
          this.compile(part, loops);
          split.target = code.length + 1;
          return this.emit(JUMP);
        });
        this.compile(expression.parts.at(-1)!, loops);
        return jumps.forEach((jump) => (jump.target = code.length));
      }
      case 'group': {
        const register = (expression.index - 1) * GROUP.size;
        this.emit(OPEN, { register });
        this.compile(expression.body, loops);
        return void this.emit(CLOSE, { register });
      }
      case 'reference':
        if (expression.index > this.groupCount) return void this.emit(ANCHOR, { anchor: () => false });
        return void this.emit(REFERENCE, { register: (expression.index - 1) * GROUP.size, flags: expression.flags });
      case 'repeat':
        return this.compileRepeat(expression, loops);
      default: {
        const op = { atomic: ATOMIC, ahead: AHEAD, behind: BEHIND }[expression.kind];
        const apart = this.emit(op, { flipped: expression.negated, max: longest(expression.body) });
        this.compile(expression.body, undefined);
        this.emit(END);
        apart.target = code.length;
      }
    }
  }

  private compileRepeat({ min, max, lazy, body }: Repeat, loops: Instruction['loops']): void {
    const { code } = this;
    let choice: Instruction;
    let start: number;
    if ((min === 0 && max === 1) || (body.kind === 'character' && min <= 1 && max === Infinity)) {
      // These need no counter.
      if (min === 1) this.compile(body, loops);
      if (body.kind === 'character' && max === Infinity && !lazy)
        return void this.choose(this.emit(RUN, { character: body.test }), loops);
      start = code.length;
      choice = this.choose(this.emit(SPLIT, { flipped: lazy }), loops);
    } else {
      const register = this.registerCount;
      this.registerCount += COUNTER.size;
      this.emit(ENTER_LOOP, { register });
      start = code.length;
      choice = this.emit(LOOP, { register, min, max, flipped: lazy });
      loops &&= [...loops, choice];
      this.choose(choice, loops);
      this.emit(BEGIN_ROUND, { register });
    }
    this.compile(body, loops);
    if (choice.op === LOOP || max === Infinity) this.emit(JUMP, { target: start });
    choice.target = code.length;
  }
}

/** At least as many code units as the expression can match. */
function longest(expression: Expression): number {
  switch (expression.kind) {
    case 'character':
      return 2;
    case 'sequence':
    case 'choice':
      return expression.parts.reduce((sum, part) => sum + longest(part), 0);
    case 'repeat':
      return expression.max * longest(expression.body) || 0;
    case 'group':
    case 'atomic':
      return longest(expression.body);
    default:
      return expression.kind === 'reference' ? Infinity : 0;
  }
}
