import { Resource } from '../links/resources/resource';

/** A resource that was read back from JSON. The app's `json replacer` has met its data, and must not do so again. */
export class SentResource extends Resource {}
