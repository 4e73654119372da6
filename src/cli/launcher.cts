#!/usr/bin/env node
// The `ponens` executable. Loading main.js module by module takes several times as long as a small run, so the build
// also makes a bundle of the everyday commands, with V8's compiled code for it. All else goes to main.js.
// This file is CommonJS because starting Node's ES module loader is itself a good part of that time.

const { readFileSync } = process.getBuiltinModule('node:fs');
const { Script } = process.getBuiltinModule('node:vm');

const BUNDLE = `${__dirname}/bundle.js`;
const COMPILED = `${__dirname}/bundle.cache`;
const BUNDLED_COMMANDS = ['infer', 'validate', 'entails', 'check'];
/** These load code that the bundle lacks, or that must share its classes with the user's own imports of Ponens. */
const UNBUNDLED_FLAG = /^--(?:db|imports|builtins)/;

function compiledCode(): Buffer | undefined {
  try {
    return readFileSync(COMPILED);
  } catch {
    return undefined;
  }
}

const args = process.argv.slice(2);
const isBundled = BUNDLED_COMMANDS.includes(args[0]) && !args.some((arg) => UNBUNDLED_FLAG.test(arg));
const cachedData = isBundled && !process.env.PONENS_DEBUG ? compiledCode() : undefined;
if (cachedData) {
  // Another release of V8 ignores the compiled code, and compiles the source.
  new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData }).runInThisContext()(require);
} else {
  void import('./main.js');
}
