import type { MatchView, ProofNode, ProofView } from '../protocol.js';
import { button, byId, type Child, fill, h, placeholder } from './dom.js';
import { arrange, card } from './proof-graph.js';
import { type Navigation, origin } from './rules.js';
import { code } from './syntax.js';

/** A drawing shrinks to fit, but not so far that it can't be read. */
const SMALLEST_FIT = 0.78;
const ZOOM_STEP = 1.25;

/** A proof as a graph or as text, and under it the rule and the bindings of one step. */
export class ProofPanel {
  private readonly panel = byId('panel-proof');
  private asText = false;
  /** The conclusions from which a step was followed down, the latest last. */
  private trail: string[] = [];
  private followed: string | undefined;

  constructor(private readonly navigation: Navigation) {}

  show(triple: string, proof: ProofView | undefined): void {
    const hadFocus = this.panel.contains(document.activeElement);
    if (triple !== this.followed) this.trail = [];
    if (proof) {
      this.draw(proof);
      if (hadFocus) this.panel.querySelector<HTMLElement>('.step, pre')!.focus();
    } else if (triple) {
      const ask = button('link', () => this.navigation.ask(triple), 'Ask why not');
      fill(this.panel, placeholder('This triple does not hold', code(triple), h('br'), ask));
    } else {
      fill(this.panel, placeholder('Choose a triple', 'Click one above to see the rules and facts that it rests on.'));
    }
  }

  private draw(proof: ProofView): void {
    const { nodes, text } = proof;
    const toggle = (): void => {
      this.asText = !this.asText;
      this.draw(proof);
      this.panel.querySelector<HTMLElement>('.tools [aria-pressed]')!.focus();
    };
    const tools = (...more: Child[]): HTMLElement =>
      h(
        'div',
        'tools',
        this.trail.length > 0 && button('quiet', () => this.follow(this.trail.pop()!), '← Back'),
        ...more,
        Object.assign(button('quiet', toggle, 'Text'), { ariaPressed: String(this.asText) }),
      );
    if (this.asText) return fill(this.panel, tools(), h('pre', { className: 'sheet', tabIndex: 0 }, text));

    const cards = nodes.map(card);
    const canvas = h('div', 'canvas', ...cards);
    const viewport = h('div', 'viewport', canvas);
    const details = h('div', 'details');
    let zoom = 1;
    const setZoom = (value: number): void => {
      zoom = Math.min(Math.max(value, 0.2), 2);
      canvas.style.setProperty('zoom', String(zoom));
    };
    const zoomButton = (sign: string, ariaLabel: string, factor: number): HTMLElement =>
      Object.assign(
        button('quiet', () => setZoom(zoom * factor), sign),
        { ariaLabel },
      );
    const choose = (index: number): void => {
      cards.forEach((element, at) => (element.ariaCurrent = String(at === index)));
      fill(details, ...this.describe(nodes[index]));
      this.navigation.mark(nodes[index].matches[0]?.rule.place);
    };
    for (const [index, element] of cards.entries()) {
      element.onfocus = () => choose(index);
      element.onclick = () => {
        if (!nodes[index].isCut) return choose(index);
        this.trail.push(nodes[0].text);
        this.follow(nodes[index].text);
      };
    }
    const zoomButtons = [zoomButton('−', 'Zoom out', 1 / ZOOM_STEP), zoomButton('+', 'Zoom in', ZOOM_STEP)];
    fill(this.panel, tools(...zoomButtons), viewport, details);
    choose(0);
    const size = arrange(canvas, nodes, cards);
    const fit = Math.min((viewport.clientWidth - 1) / size.x, (viewport.clientHeight - 1) / size.y);
    setZoom(Math.max(Math.min(fit, 1), SMALLEST_FIT));
    const [top, frame] = [cards[0].getBoundingClientRect(), viewport.getBoundingClientRect()];
    viewport.scrollLeft = top.x + top.width / 2 - frame.x - frame.width / 2;
    panByDragging(viewport);
  }

  private follow(triple: string): void {
    this.followed = triple;
    this.navigation.prove(triple);
  }

  private describe({ text, reason, matches }: ProofNode): HTMLElement[] {
    if (matches.length === 0) return [h('div', {}, code(text)), h('div', 'muted', reason)];
    return matches.flatMap(({ rule, bindings }: MatchView, level) => [
      h('div', {}, level > 0 && h('span', 'muted', 'made by '), code(rule.text)),
      h(
        'div',
        'bindings',
        ...bindings.map(([name, value]) => code(`?${name} = ${value}`)),
        origin(rule, this.navigation),
      ),
    ]);
  }
}

function panByDragging(viewport: HTMLElement): void {
  viewport.onpointerdown = ({ target, pointerId, pointerType }) => {
    if (pointerType === 'mouse' && !(target as Element).closest('.step')) viewport.setPointerCapture(pointerId);
  };
  viewport.onpointermove = ({ pointerId, movementX, movementY }) => {
    if (viewport.hasPointerCapture(pointerId)) viewport.scrollBy(-movementX, -movementY);
  };
}
