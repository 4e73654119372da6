import { InvalidArgumentError, Option } from 'commander';
import { type OutputFormat, outputFormatNamed, OUTPUT_FORMATS } from '../io/formats.js';

// Commander's parsers for the values of options.

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0) return value;
  throw new InvalidArgumentError('It must be a number above 0.');
}

export function positiveInteger(text: string): number {
  const value = Number(text);
  if (value > 0 && Math.floor(value) === value) return value;
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

export function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

export function prefixDeclaration(
  text: string,
  earlier: Readonly<Record<string, string>> = {},
): Record<string, string> {
  const [, name, iri] = /^([^\s=:<>]*):?=<?([^\s<>]+)>?$/.exec(text) ?? [];
  if (iri === undefined) throw new InvalidArgumentError('It must look like ex=http://example.org/.');
  return { ...earlier, [name]: iri };
}

export function absoluteIri(text: string): string {
  if (/^[a-z][a-z0-9+.-]*:[^\s<>]*$/i.test(text)) return text;
  throw new InvalidArgumentError('It must be an absolute IRI, such as http://example.org/.');
}

export function rdfFormat(name: string): OutputFormat {
  try {
    return outputFormatNamed(name);
  } catch {
    throw new InvalidArgumentError(`The formats are ${OUTPUT_FORMATS.join(', ')}.`);
  }
}

/** `--format` for a report, which is text unless another form is asked for. */
export function reportFormat(report: string, ...others: string[]): Option {
  return new Option('--format <format>', `how to print ${report}`).choices(['text', 'json', ...others]).default('text');
}
