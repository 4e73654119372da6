// The contents of the tabs that are text: why not, validation, the profile and the output.
import type { AttemptView, Outcome, ProfileRow, ProfileView, ValidationView, WhyNotView } from '../protocol.js';
import { button, type Child, counted, formatCount, h, placeholder } from './dom.js';
import { type Navigation, origin } from './rules.js';
import { code } from './syntax.js';

const MARKS = { matched: '✓', failed: '✗', untried: '·' };

const sentence = (text: string): string => text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));
const hint = (text: string): HTMLElement => h('p', 'hint', sentence(text));

function banner(tone: 'good' | 'warning' | 'error', ...children: Child[]): HTMLElement {
  return h('div', { className: `banner ${tone}`, role: 'status' }, ...children);
}

export function whyNotReport(view: WhyNotView | undefined, navigation: Navigation): Child[] {
  if (!view) return [placeholder('Missing a triple?', 'Type it above. Any of its terms may be a ?variable.')];
  if (view.kind === 'unreadable') return [banner('error', sentence(view.problem))];
  if (view.kind === 'holds') {
    const prove = button('link', () => navigation.prove(view.example), 'Show the proof');
    const isExact = view.goal === view.example;
    return [
      banner(
        'good',
        code(view.goal),
        h('b', {}, ' holds'),
        !isExact && ' as ',
        !isExact && code(view.example),
        '. ',
        prove,
      ),
    ];
  }
  const cause = view.cause && h('p', {}, h('b', {}, 'Likely cause: '), view.cause);
  return [
    banner('warning', code(view.goal), h('b', {}, ' does not hold'), cause),
    ...view.hints.map(hint),
    ...view.attempts.map((each) => attempt(each, navigation)),
    view.rest && h('p', 'muted', view.rest),
  ];
}

function attempt({ rule, clauses, hints }: AttemptView, navigation: Navigation): HTMLElement {
  const items = clauses.map(({ status, text, verdict, hints, attempts }) =>
    h(
      'li',
      status,
      h('span', { className: 'mark', role: 'img', ariaLabel: status }, MARKS[status]),
      h(
        'div',
        {},
        code(text),
        h('span', 'verdict', ` ${verdict}`),
        ...hints.map(hint),
        ...attempts.map((each) => attempt(each, navigation)),
      ),
    ),
  );
  const title = h('div', 'title', h('b', { title: rule.text }, `rule ${rule.name}`), origin(rule, navigation));
  return h('div', 'attempt', title, h('ul', {}, ...items), ...hints.map(hint));
}

export function validationReport(view: ValidationView, navigation: Navigation): Child[] {
  const { errors, warnings, reports, notes, hasChecks } = view;
  const tally = `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
  const omitted = errors + warnings - reports.length;
  const verdict =
    hasChecks || reports.length > 0
      ? banner(
          errors > 0 ? 'error' : warnings > 0 ? 'warning' : 'good',
          h('b', {}, errors > 0 ? 'Invalid: ' : 'Valid: '),
          tally,
        )
      : banner(
          'warning',
          h('b', {}, 'Nothing was checked. '),
          'Choose a reasoner, or write a rule that concludes rb:violation.',
        );
  return [
    verdict,
    ...reports.map(({ severity, kind, description, nodes, violation }) =>
      h(
        'div',
        `report ${severity}`,
        h(
          'div',
          'title',
          h('b', {}, severity),
          h('span', {}, kind),
          button('link', () => navigation.prove(violation), 'Show the proof'),
        ),
        h('p', {}, description),
        h('div', 'bindings', ...nodes.map((node) => code(node))),
      ),
    ),
    omitted > 0 && h('p', 'muted', `And ${counted(omitted, 'more report')}.`),
    ...notes.map(hint),
  ];
}

export function profileReport({ rows, idleBuiltIn, omitted }: ProfileView, navigation: Navigation): Child[] {
  if (rows.length + idleBuiltIn === 0) return [placeholder('There are no rules')];
  const slowest = Math.max(...rows.map(({ milliseconds }) => milliseconds), Number.MIN_VALUE);
  const titles = ['Rule', 'Matches', 'New', 'Duplicates', 'Time'].map((title) => h('th', { scope: 'col' }, title));
  return [
    h(
      'table',
      'profile',
      h('thead', {}, h('tr', {}, ...titles)),
      ...rows.map((row) => profileRow(row, slowest, navigation)),
    ),
    omitted > 0 && h('p', 'muted', `And ${counted(omitted, 'quicker rule')}.`),
    idleBuiltIn > 0 && h('p', 'muted', `${counted(idleBuiltIn, 'built-in rule')} never fired.`),
  ];
}

function profileRow(row: ProfileRow, slowest: number, navigation: Navigation): HTMLElement {
  const { rule, isBackward, matches, added, duplicates, milliseconds, plans } = row;
  const plan = h('td', { colSpan: 5 }, code(rule.text), h('b', {}, 'Join plan'), ...plans.map((line) => code(line)));
  const details = h('tr', { className: 'plan', hidden: true }, plan);
  const opener = button('opener', () => (opener.ariaExpanded = String(!(details.hidden = !details.hidden))), rule.name);
  opener.ariaExpanded = 'false';
  const time = h('td', 'time', `${milliseconds.toFixed(1)} ms`);
  time.style.setProperty('--share', `${(100 * milliseconds) / slowest}%`);
  const title = h(
    'div',
    'title',
    opener,
    origin(rule, navigation),
    isBackward && h('span', 'muted', 'backward'),
    matches === 0 && h('span', 'idle', 'never fired'),
  );
  const counts = [matches, added, duplicates].map((count) => h('td', {}, formatCount(count)));
  return h('tbody', {}, h('tr', {}, h('th', { scope: 'row' }, title), ...counts, time), details);
}

export function outputReport({ lines, omitted }: Outcome['output']): Child[] {
  if (lines.length === 0)
    return [placeholder('No output', 'What a rule passes to ', code('print(…)'), ' appears here.')];
  return [h('pre', {}, lines.join('\n')), omitted > 0 && h('p', 'muted', `And ${counted(omitted, 'more line')}.`)];
}
