// The build puts these wherever a bundled package uses Node's globals of the same names.
export { Buffer } from 'buffer';
