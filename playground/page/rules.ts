import { formatPlace } from '../../src/terms/errors.js';
import type { Place, RuleView } from '../protocol.js';
import { button, h } from './dom.js';

/** What the panels can ask of the rest of the page. */
export interface Navigation {
  goTo(place: Place): void;
  mark(place: Place | undefined): void;
  prove(triple: string): void;
  ask(triple: string): void;
}

/** Where a rule stands: a link into the editor, or the name of its built-in rule set. */
export function origin({ place, ruleSet }: RuleView, navigation: Navigation): HTMLElement {
  if (ruleSet !== undefined) return h('span', 'muted', `built into ${ruleSet}`);
  if (place.file === undefined) return h('span');
  return button('link', () => navigation.goTo(place), formatPlace({ file: place.file, line: place.line }));
}
