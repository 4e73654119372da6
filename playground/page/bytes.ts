type Bytes = Uint8Array<ArrayBuffer>;

/** Passes bytes through a compressor or its inverse. Gives undefined as soon as more than `limit` bytes come out. */
export async function transformed(
  bytes: Blob,
  transform: CompressionStream | DecompressionStream,
  limit: number,
): Promise<Bytes | undefined> {
  const reader = bytes.stream().pipeThrough<Bytes>(transform).getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > limit) return void (await reader.cancel());
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
