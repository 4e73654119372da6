import { type State, toState } from '../workspace.js';
import familyRules from './family.rules';
import familyData from './family.ttl';
import ordersRules from './orders.rules';
import ordersData from './orders.ttl';
import libraryRules from './library.rules';
import libraryData from './library.ttl';
import orchestraRules from './orchestra.rules';
import orchestraData from './orchestra.ttl';
import zooRules from './zoo.rules';
import zooData from './zoo.ttl';
import runawayRules from './runaway.rules';
import runawayData from './runaway.ttl';

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly state: State;
}

function example(id: string, title: string, rules: string, data: string, view: Partial<State>): Example {
  const files = { rules: [{ name: `${id}.rules`, text: rules }], data: [{ name: `${id}.ttl`, text: data }] };
  return { id, title, state: toState({ ...files, ...view }) };
}

/** The page starts with the first. */
export const EXAMPLES: readonly Example[] = [
  example('family', 'Family tree', familyRules, familyData, {
    selected: ':cleo :cousin :dan',
    question: ':dan :uncle :ann',
  }),
  example('orders', 'Sums and negation', ordersRules, ordersData, {
    selected: ':order1 :shipping :Free',
    question: ':order2 :shipping :Free',
  }),
  example('library', "A rule that won't fire", libraryRules, libraryData, {
    question: ':emma :shelf :EnglishFiction',
    tab: 'why-not',
  }),
  example('orchestra', 'Rules over RDFS', orchestraRules, orchestraData, {
    reasoner: 'rdfs',
    selected: ':ines :section :FirstRows',
  }),
  example('zoo', 'An OWL contradiction', zooRules, zooData, { reasoner: 'owl2-rl', tab: 'validation' }),
  example('runaway', 'A runaway rule', runawayRules, runawayData, { selected: ':counter :reached 3' }),
  { id: 'blank', title: 'Blank', state: toState({}) },
];
