/** Runs one peer on one task, in a process of its own, and prints the result as JSON. */
const [peer, task] = process.argv.slice(2);
const { run } = await import(`./${peer}.js`);
console.log(JSON.stringify(await run(JSON.parse(task))));
