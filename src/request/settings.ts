import type { Negotiation } from '../formats/negotiation';
import type { LinkSettings } from '../links/context';
import type { NamedRoutes } from '../links/named-routes';
import type { ApiOptions } from '../types/options';
import type { Where } from '../where';
import type { BaseUrl } from './base-url';
import type { OnTaken } from './request-properties';

/** What the requests of one api share: its table, and its options ready for use. */
export interface Settings extends LinkSettings {
  /** False for a `Router` that serves as an api of its own. */
  readonly isApi: boolean;
  readonly source: Where;
  readonly namedRoutes: NamedRoutes;
  readonly baseUrl: BaseUrl;
  readonly mountPath: string | undefined;
  readonly onTaken: OnTaken;
  readonly forJson: Negotiation;
  readonly forResource: Negotiation;
  readonly jsonLinks: boolean;
  readonly methodNotAllowed: boolean;
  readonly checkResponses: boolean;
  readonly onProblem: ApiOptions['onProblem'];
}
