import type { Listing, ListQuery, Row, Scope } from '../protocol.js';
import { byId, type Child, counted, debounced, download, fill, formatCount, h, placeholder } from './dom.js';
import type { Engine } from './engine.js';
import { clipped, code } from './syntax.js';

/** Pixels, as in the style sheet. */
const ROW_HEIGHT = 26;
/** Rows that are drawn beyond each edge of the view. */
const MARGIN = 30;
/** Browsers cannot scroll an element that is much taller. */
const MAX_ROWS = 300_000;

export interface ListListener {
  onSelect(triple: string): void;
  onFilter(): void;
  onError(error: unknown): void;
}

/** The triples. Only the rows in view exist on the page, so the size of the result doesn't matter. */
export class TripleList {
  private selected = '';
  readonly filter = byId<HTMLInputElement>('filter');
  private readonly scope = byId<HTMLSelectElement>('scope');
  private readonly trivial = byId<HTMLInputElement>('trivial');
  private readonly list = byId('triples');
  private readonly content = byId('rows');
  private listing: Listing = { count: 0, total: 0, trivial: 0, start: 0, rows: [] };
  private isLive = false;
  private active = -1;
  private requests = 0;

  constructor(
    private readonly engine: Engine,
    private readonly listener: ListListener,
  ) {
    const refilter = (): void => {
      this.list.scrollTop = 0;
      this.active = -1;
      void this.load();
      listener.onFilter();
    };
    this.filter.oninput = debounced(100, refilter);
    this.scope.onchange = this.trivial.onchange = refilter;
    this.list.onscroll = () => this.fillView();
    new ResizeObserver(() => this.fillView()).observe(this.list);
    this.list.onkeydown = (event) => this.onKey(event);
    byId('download').onclick = () =>
      engine.call('turtle', this.query).then((blob) => download('triples.ttl', blob), listener.onError);
  }

  /** Call when the worker has new results. */
  async refresh(): Promise<void> {
    this.isLive = true;
    await this.load();
  }

  /** Call when the worker has no results. */
  showNothing(title: string, ...advice: Child[]): void {
    this.isLive = false;
    this.requests++;
    this.render({ count: 0, total: 0, trivial: 0, start: 0, rows: [] });
    fill(byId('no-triples'), placeholder(title, ...advice));
  }

  reset(filter: string, selected: string): void {
    this.filter.value = filter;
    this.selected = selected;
    this.active = -1;
    this.list.scrollTop = 0;
  }

  select(triple: string): void {
    this.selected = triple;
    this.markRows();
  }

  private get query(): ListQuery {
    return { filter: this.filter.value, scope: this.scope.value as Scope, withTrivial: this.trivial.checked };
  }

  private get length(): number {
    return Math.min(this.listing.count, MAX_ROWS);
  }

  private get view(): { first: number; size: number } {
    const { scrollTop, clientHeight } = this.list;
    return { first: Math.floor(scrollTop / ROW_HEIGHT), size: Math.ceil(clientHeight / ROW_HEIGHT) + 1 };
  }

  private fillView(): void {
    const { first, size } = this.view;
    const { start, rows } = this.listing;
    if (first < start || Math.min(first + size, this.length) > start + rows.length) void this.load();
  }

  private async load(): Promise<void> {
    if (!this.isLive) return;
    const request = ++this.requests;
    const { first, size } = this.view;
    const start = Math.max(first - MARGIN, 0);
    try {
      const listing = await this.engine.call('list', this.query, start, Math.min(first + size + MARGIN, MAX_ROWS));
      if (request === this.requests) this.render(listing);
    } catch (error) {
      this.listener.onError(error);
    }
  }

  private render(listing: Listing): void {
    const { count, total, trivial, start, rows, problem } = (this.listing = listing);
    this.content.style.height = `${this.length * ROW_HEIGHT}px`;
    fill(this.content, ...rows.map((row, at) => this.row(row, start + at)));
    this.markRows();
    const shown = count === total ? formatCount(count) : `${formatCount(count)} of ${formatCount(total)}`;
    fill(byId('count'), this.isLive && shown, count > MAX_ROWS && ` (the first ${formatCount(MAX_ROWS)} are listed)`);
    byId('trivial-label').hidden = trivial === 0;
    byId('trivial-count').textContent = `${formatCount(trivial)} trivial`;
    byId<HTMLButtonElement>('download').disabled = count === 0;
    this.filter.ariaInvalid = String(problem !== undefined);
    fill(byId('no-triples'), count === 0 && this.whyEmpty());
  }

  private whyEmpty(): HTMLElement {
    const { problem, total, trivial } = this.listing;
    if (problem) return placeholder('That is not a pattern yet', problem);
    if (trivial > 0)
      return placeholder(`Only ${counted(trivial, 'trivial triple')}`, 'Tick the box above to see them.');
    if (total > 0) return placeholder('No triple matches the filter');
    if (this.scope.value !== 'inferred') return placeholder('There are no triples');
    return placeholder('Nothing is inferred', 'If you expected a triple, ask under “Why not”.');
  }

  private row({ terms, isAsserted }: Row, index: number): HTMLElement {
    const properties = {
      id: `row-${index}`,
      className: isAsserted ? 'row asserted' : 'row',
      role: 'option',
      ariaPosInSet: String(index + 1),
      ariaSetSize: String(this.length),
      ariaLabel: terms.map(clipped).join(' '),
      onclick: () => this.choose(index),
    };
    const row = h('div', properties, ...terms.map((term) => Object.assign(code(term), { title: clipped(term) })));
    row.style.top = `${index * ROW_HEIGHT}px`;
    return row;
  }

  private markRows(): void {
    const { start, rows } = this.listing;
    for (const [at, { triple }] of rows.entries()) {
      const element = this.content.children[at];
      element.ariaSelected = String(triple === this.selected);
      if (triple === this.selected && this.active < 0) this.active = start + at;
      element.classList.toggle('active', start + at === this.active);
    }
    if (rows[this.active - start]) this.list.setAttribute('aria-activedescendant', `row-${this.active}`);
    else this.list.removeAttribute('aria-activedescendant');
  }

  private async choose(index: number): Promise<void> {
    this.active = index;
    try {
      const [row] = (await this.engine.call('list', this.query, index, index + 1)).rows;
      if (row && this.active === index) this.listener.onSelect(row.triple);
    } catch (error) {
      this.listener.onError(error);
    }
  }

  private onKey(event: KeyboardEvent): void {
    const page = Math.max(this.view.size - 2, 1);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity };
    const step = { ...steps, Enter: 0, ' ': 0 }[event.key];
    if (step === undefined || this.length === 0) return;
    event.preventDefault();
    const index = Math.min(Math.max(this.active + step, 0), this.length - 1);
    const top = index * ROW_HEIGHT;
    this.list.scrollTop = Math.min(Math.max(this.list.scrollTop, top + ROW_HEIGHT - this.list.clientHeight), top);
    void this.choose(index);
  }
}
