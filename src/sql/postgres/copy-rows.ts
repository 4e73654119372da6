import type { Value } from '../store/program.js';

/* Rows of three columns, given flat, in the two formats of COPY. */

const COPY_ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
/** The signature, no flags and no extension. */
const HEADER = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const COUNT_BYTES = 2;
const FIELD_BYTES = 12;

export function textRows(values: readonly Value[]): Buffer {
  const field = (value: Value): string | number =>
    typeof value === 'string' ? value.replace(/[\\\t\n\r]/g, (character) => COPY_ESCAPES[character]) : (value ?? '\\N');
  let text = '';
  for (let at = 0; at < values.length; at += 3)
    text += `${field(values[at])}\t${field(values[at + 1])}\t${field(values[at + 2])}\n`;
  return Buffer.from(text);
}

/** For `bigint` columns and numbers that are not negative. */
export function binaryRows(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(HEADER.length + (values.length / 3 + 1) * COUNT_BYTES + values.length * FIELD_BYTES);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  let offset = HEADER.copy(bytes);
  for (let at = 0; at < values.length; at++, offset += FIELD_BYTES) {
    if (at % 3 === 0) {
      view.setInt16(offset, 3);
      offset += COUNT_BYTES;
    }
    view.setInt32(offset, 8);
    view.setUint32(offset + 4, values[at] / 2 ** 32);
    view.setUint32(offset + 8, values[at]);
  }
  view.setInt16(offset, -1);
  return bytes;
}
