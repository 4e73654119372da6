import type { Term } from '@rdfjs/types';
import { type ErrorDetails, PonensError } from '../terms/errors.js';

/** An error about one node of a model. The call that throws it has changed nothing. */
export class ModelError extends PonensError {
  override readonly name: string = 'ModelError';

  /** @param node The node at fault, which the message names too. */
  constructor(
    code: string,
    readonly node: Term,
    message: string,
    details?: ErrorDetails,
  ) {
    super(code, message, details);
  }
}
