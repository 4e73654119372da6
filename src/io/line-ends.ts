/**
 * Turns the line ends of a text that was saved with CRLF or CR into LF, piece by piece, so that a literal of several
 * lines is the same on every system. In a text saved with LF, a carriage return is content and stays.
 */
export class LineEnds {
  /** What to replace: null for nothing, undefined until the first line has ended. */
  private pattern: RegExp | null | undefined;
  private held = '';

  push(piece: string): string {
    if (this.pattern === null) return piece;
    const text = this.held + piece;
    this.held = text.endsWith('\r') ? '\r' : '';
    const whole = text.slice(0, text.length - this.held.length);
    if (this.pattern === undefined) {
      const firstFeed = whole.indexOf('\n');
      if (firstFeed >= 0) this.pattern = whole[firstFeed - 1] === '\r' ? /\r\n/g : null;
      else if (whole.includes('\r')) this.pattern = /\r\n?/g;
    }
    if (this.pattern === null) return text;
    return this.pattern ? whole.replace(this.pattern, '\n') : whole;
  }

  end(): string {
    return this.held && this.pattern !== null ? '\n' : '';
  }
}
