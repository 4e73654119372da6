/** So many reads share the thread at once, which bounds the memory that unfinished answers hold. */
const MOST_READERS = 64;

/** Lets in many readers or one writer, in the order of arrival, so that neither kind starves. */
export class ReadWriteLock {
  private readers = 0;
  private writing = false;
  private readonly waiting: Array<{ readonly exclusive: boolean; readonly enter: () => void }> = [];

  async hold<T>(exclusive: boolean, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((enter) => {
      this.waiting.push({ exclusive, enter });
      this.admit();
    });
    try {
      return await work();
    } finally {
      if (exclusive) this.writing = false;
      else this.readers--;
      this.admit();
    }
  }

  private admit(): void {
    while (this.waiting.length > 0 && !this.writing) {
      const { exclusive, enter } = this.waiting[0];
      if (this.readers >= (exclusive ? 1 : MOST_READERS)) return;
      this.waiting.shift();
      if (exclusive) this.writing = true;
      else this.readers++;
      enter();
    }
  }
}
