export type { Handler } from './app.js';
export { type ClientOptions, PonensClient, type RequestOptions, type Selection } from './client.js';
export { createHandler, type HandlerOptions } from './handler.js';
export type { Explanation } from './reports.js';
