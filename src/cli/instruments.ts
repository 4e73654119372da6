import type { Command } from 'commander';
import type { InfGraph } from '../reasoner/inf-graph.js';

export interface InstrumentFlags {
  readonly profile?: boolean;
  readonly trace?: boolean;
}

/** For the commands that reason and then end. */
export function addInstrumentOptions(command: Command): Command {
  return command
    .optionsGroup('Debugging:')
    .option('--profile', "print each rule's matches, time and join plan to standard error")
    .option('--trace', 'print every match, conclusion and goal to standard error');
}

/** The profile comes last, when backward rules have had their queries, and also after a limit was reached. */
export async function profileAtExit(inf: InfGraph): Promise<void> {
  const { profile } = await import('../explain/profile.js');
  process.once('exit', () => {
    if (inf.instruments.watched) process.stderr.write(`${profile(inf, { prepare: false }).toString()}\n`);
  });
}
