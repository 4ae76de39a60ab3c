import { FieldsweepError } from '../../src-shared/errors';

/** Bytes arrived that do not follow the protocol. */
export class ProtocolError extends FieldsweepError {
  override name = 'ProtocolError';
}
