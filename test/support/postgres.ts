import { execFileSync, spawn } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';

const DEBIAN = '/usr/lib/postgresql';
export const PASSWORD = 'open-sesame';

/** The folder of the newest server's programs, if there is one. */
export const postgresBin = [
  process.env.PONENS_POSTGRES_BIN,
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN) : [])
    .sort((a, b) => b - a)
    .map((version) => join(DEBIAN, version, 'bin')),
].find((folder) => folder && existsSync(join(folder, 'initdb')));

/** A port on loopback that nothing listens on. */
export function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** Runs one statement, or several without parameters, on a connection of its own. */
export async function queryPostgres(url, text, values) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/**
 * Starts a server of its own in a temporary folder, on a free port of loopback. It syncs to disk only if `durable`.
 * `newStore()` gives a URL whose search path is a new, empty schema.
 */
export async function startPostgres({ durable = false, encoding = 'UTF8' } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ponens-postgres-'));
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  // The server refuses to run as root.
  const user = process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const [data, passwordFile] = [join(folder, 'data'), join(folder, 'password')];
  writeFileSync(passwordFile, PASSWORD, { mode: 0o644 });
  const options = { ...user, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  const init = ['-D', data, '-U', 'ponens', '-A', 'password', '--pwfile', passwordFile, '-E', encoding, '--no-sync'];
  execFileSync(join(postgresBin, 'initdb'), init, { ...options, stdio: 'pipe' });

  const port = await freePort();
  const url = `postgres://ponens:${PASSWORD}@127.0.0.1:${port}/postgres`;
  const settings = {
    listen_addresses: '127.0.0.1',
    port,
    unix_socket_directories: '',
    fsync: durable,
    autovacuum: durable,
  };
  const flags = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  let server;
  let exited;
  let schemas = 0;
  const abandon = () => server.kill('SIGQUIT');
  const cleanUp = () => {
    abandon();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  const handle = {
    url,
    port,
    async start() {
      server = spawn(join(postgresBin, 'postgres'), ['-D', data, ...flags], { ...options, stdio: 'ignore' });
      exited = new Promise((resolve) => server.once('exit', resolve));
      for (let tries = 0; ; tries++) {
        try {
          return await queryPostgres(url, 'SELECT 1');
        } catch (error) {
          if (tries === 600 || server.exitCode !== null) throw error;
          await sleep(100);
        }
      }
    },
    /** Ends the server without a checkpoint, as a crash would. `start` brings it back. */
    async crash() {
      abandon();
      await exited;
    },
    async stop() {
      process.off('exit', cleanUp);
      await handle.crash();
      rmSync(folder, { recursive: true, force: true });
    },
    async newStore() {
      const schema = `store_${++schemas}`;
      await queryPostgres(url, `CREATE SCHEMA ${schema}`);
      return `${url}?options=-csearch_path%3D${schema}`;
    },
  };
  process.once('exit', cleanUp);
  await handle.start();
  return handle;
}
