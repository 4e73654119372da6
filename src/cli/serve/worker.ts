import { parentPort, workerData } from 'node:worker_threads';
import { GraphService } from '../../server/service.js';
import { serveOnPort } from '../../server/threads.js';
import { loadData } from '../data-options.js';
import { loadQueriedGraph } from '../queried-graph.js';
import { reportFailure } from '../report.js';
import type { GraphSettings } from './settings.js';

async function load(settings: GraphSettings): Promise<GraphService> {
  if (settings.writable && settings.db !== undefined) {
    await new GraphService(await loadData(settings.data, settings, { create: true })).close();
  }
  return new GraphService(await loadQueriedGraph(settings.data, settings));
}

// The graph may hold writes that are nowhere else, so a stray error of one query or one builtin must not end the thread.
process.on('uncaughtException', reportFailure);

serveOnPort(parentPort!, load(workerData));
