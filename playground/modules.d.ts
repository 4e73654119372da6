// What scripts/build-playground.js supplies as text.

declare module 'worker-source' {
  const source: string;
  export default source;
}

declare module '*.rules' {
  const text: string;
  export default text;
}

declare module '*.ttl' {
  const text: string;
  export default text;
}
