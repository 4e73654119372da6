import { PonensError } from '../terms/errors.js';

/** Awaits the import of an optional peer. If it is not installed, the error says how to install it. */
export async function driver<T>(loading: Promise<T>, database: string, packages: string): Promise<T> {
  try {
    return await loading;
  } catch (cause) {
    const { code } = cause as { code?: string };
    if (code !== 'ERR_MODULE_NOT_FOUND' && code !== 'MODULE_NOT_FOUND') throw cause;
    throw new PonensError(
      'missing-dependency',
      `${database} needs a driver that is not installed: npm install ${packages}`,
      {
        cause,
      },
    );
  }
}
