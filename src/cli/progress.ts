export async function withProgressBar<T>(_stream: unknown, work: (onProgress: () => void) => Promise<T>): Promise<T> {
  return work(() => {});
}
