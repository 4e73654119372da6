import { Graph, layout } from '@dagrejs/dagre';
import type { ProofNode } from '../protocol.js';
import { h } from './dom.js';
import { clipped, code } from './syntax.js';

const SVG = 'http://www.w3.org/2000/svg';
/** Pixels. */
const GAPS = { nodesep: 14, edgesep: 10, ranksep: 34, marginx: 16, marginy: 16 };
const ARROW = { width: 4, length: 7 };
const ARROW_SPACING = 26;

interface Point {
  readonly x: number;
  readonly y: number;
}

export function card({ kind, text, caption, reason, isCut }: ProofNode): HTMLButtonElement {
  const properties = { type: 'button', className: `step ${kind}`, title: clipped(text) } as const;
  return h(
    'button',
    properties,
    caption ? clipped(caption) : code(text),
    h('small', {}, reason, isCut && h('b', {}, ' · more…')),
  );
}

/**
 * Places cards, which must be on the page already so that they have sizes, with the conclusion on top, and draws an
 * arrow from each premise to what it supports. Gives the size of the whole.
 */
export function arrange(canvas: HTMLElement, nodes: readonly ProofNode[], cards: readonly HTMLElement[]): Point {
  const graph = new Graph().setGraph({ rankdir: 'TB', ...GAPS }).setDefaultEdgeLabel(() => ({}));
  cards.forEach(({ offsetWidth: width, offsetHeight: height }, at) => graph.setNode(`${at}`, { width, height }));
  // Other things being equal, dagre puts the last edge on the left.
  for (const [at, { premises }] of nodes.entries())
    for (const premise of premises.toReversed()) graph.setEdge(`${at}`, `${premise}`);
  layout(graph);

  const svg = document.createElementNS(SVG, 'svg');
  const draw = (className: string, shape: string): void => {
    const path = svg.appendChild(document.createElementNS(SVG, 'path'));
    path.setAttribute('class', className);
    path.setAttribute('d', shape);
  };
  for (const [at, { premises }] of nodes.entries()) {
    const { x, y, width, height } = graph.node(`${at}`);
    Object.assign(cards[at].style, { left: `${x - width / 2}px`, top: `${y - height / 2}px` });
    const below = premises.map((premise) => ({ premise, box: graph.node(`${premise}`) }));
    const spacing = Math.min(ARROW_SPACING, width / below.length);
    for (const [order, { premise, box }] of below.sort((a, b) => a.box.x - b.box.x).entries()) {
      const tip = { x: x + (order - (below.length - 1) / 2) * spacing, y: y + height / 2 };
      const base = { x: tip.x, y: tip.y + ARROW.length };
      // An edge that passes other ranks goes through dagre's bends. One to the next rank has only a middle.
      const bends: Point[] = graph.edge(`${at}`, `${premise}`).points.slice(2, -2);
      draw('edge', curveThrough([base, ...bends, { x: box.x, y: box.y - box.height / 2 }]));
      draw('arrow', `M${tip.x} ${tip.y}l${ARROW.width} ${ARROW.length}h${-2 * ARROW.width}z`);
    }
  }
  canvas.prepend(svg);
  const { width, height } = graph.graph();
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  return { x: width, y: height };
}

/** A path that is upright at each point. */
function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, at) => {
      if (at === 0) return `M${x} ${y}`;
      const middle = (points[at - 1].y + y) / 2;
      return `C${points[at - 1].x} ${middle} ${x} ${middle} ${x} ${y}`;
    })
    .join('');
}
