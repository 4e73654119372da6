/** A line of a drawn tree. Its children are worked out when it is drawn, after all the lines above it. */
export interface Branch {
  readonly text: string;
  readonly children: readonly (() => Branch)[];
}

/** Below this many levels a tree starts again at the margin, so that the text grows only with the number of lines. */
const WIDEST = 40;

export function leaf(text: string): () => Branch {
  return () => ({ text, children: [] });
}

/** The lines of a tree, however deep. */
export function drawTree(root: Branch): string[] {
  const lines: string[] = [];
  const parts = [root];
  for (const [number, part] of parts.entries()) {
    if (number > 0) lines.push('', `[${number}]`);
    const stack = [{ branch: (): Branch => part, lead: '', indent: '', level: 0 }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { lead, indent, level } = next;
      const branch = next.branch();
      if (level === WIDEST && branch.children.length > 0) {
        lines.push(`${lead}${branch.text}, continued at [${parts.push(branch) - 1}]`);
        continue;
      }
      lines.push(lead + branch.text);
      for (let at = branch.children.length - 1; at >= 0; at--) {
        const [joint, below] = at === branch.children.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
        stack.push({ branch: branch.children[at], lead: indent + joint, indent: indent + below, level: level + 1 });
      }
    }
  }
  return lines;
}

export type NodeStyle = 'derived' | 'given' | 'step' | 'call' | 'missing' | 'note';

const STYLES: Record<NodeStyle, string> = {
  derived: 'style=rounded',
  given: 'style="rounded,filled", fillcolor="#e4efe4"',
  step: 'shape=ellipse, style=filled, fillcolor="#e4e9f5"',
  call: 'style=dashed',
  missing: 'style="rounded,dashed", color="#b3261e", fontcolor="#b3261e"',
  note: 'shape=note, style=filled, fillcolor="#fdf6dd"',
};

/** A Graphviz graph whose edges lead up from premises to conclusions. */
export class Dot {
  private readonly lines: string[] = [];
  private count = 0;

  /** Returns the node's name. */
  node(style: NodeStyle, ...label: string[]): string {
    // Graphviz reads backslashes and character entities in a label.
    const escaped = label.map((line) =>
      line
        .replace(/["\\]/g, '\\$&')
        .replace(/&/g, '&amp;')
        .replace(/\p{Cc}/gu, ' '),
    );
    this.lines.push(`  n${this.count} [label="${escaped.join('\\n')}", ${STYLES[style]}];`);
    return `n${this.count++}`;
  }

  edge(from: string, to: string): void {
    this.lines.push(`  ${from} -> ${to};`);
  }

  toString(): string {
    const settings = ['  rankdir=BT;', '  node [shape=box, fontname="Helvetica", fontsize=11];'];
    return ['digraph explanation {', ...settings, this.lines.join('\n'), '}'].join('\n');
  }
}
