import { figure } from './measure.js';
import { ratio, type Row } from './report.js';

const SERIES = [
  { peer: 'jena', label: 'times faster than Jena in its best mode', colour: '#2f6fb3' },
  { peer: 'n3', label: 'times faster than N3.js', colour: '#d98324' },
] as const;
const LEFT = 310;
const PER_DECADE = 150;
const ROW = 26;
const TOP = 44;

/** The ratios as bars on a logarithmic scale, in SVG. */
export function chart(all: readonly Row[]): string {
  const rows = all.filter((row) => ratio(row, 'jena') !== undefined);
  const bottom = TOP + rows.length * ROW;
  const x = (value: number): number => Math.round(LEFT + PER_DECADE * Math.log10(Math.max(value, 1)));
  const text = (left: number, top: number, words: string, style = ''): string =>
    `<text x="${left}" y="${top}"${style}>${words}</text>`;
  const box = (left: number, top: number, width: number, colour: string): string =>
    `<rect x="${left}" y="${top}" width="${width}" height="10" fill="${colour}"/>`;

  const legend = SERIES.map(
    ({ label, colour }, index) => box(LEFT + index * 290, 14, 10, colour) + text(LEFT + 16 + index * 290, 23, label),
  );
  const grid = [1, 10, 100, 1000].map(
    (value) =>
      `<path d="M${x(value)} ${TOP - 4}V${bottom}" stroke="#d8dce1"/>${text(x(value), bottom + 15, `${figure(value)}×`, ' text-anchor="middle"')}`,
  );
  const bars = rows.map((row, index) => {
    const top = TOP + index * ROW;
    const pair = SERIES.map(({ peer, colour }, series) => {
      const value = ratio(row, peer);
      if (value === undefined) return '';
      return (
        box(LEFT, top + series * 11, x(value) - LEFT, colour) +
        text(x(value) + 4, top + series * 11 + 9, `${figure(value)}×`, ' font-size="10"')
      );
    });
    return text(LEFT - 8, top + 12, row.job.name, ' text-anchor="end"') + pair.join('');
  });
  const size = `width="${LEFT + 3 * PER_DECADE + 60}" height="${bottom + 26}"`;
  const parts = ['<rect width="100%" height="100%" fill="#fff"/>', ...legend, ...grid, ...bars];
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#1f2328">\n${parts.join('\n')}\n</svg>\n`;
}
