export interface Service {
  readonly type: string;
  readonly name?: string;
  readonly properties?: Readonly<Record<string, unknown>>;
}

/** Matches a service that has this type, this name and at least these properties. */
export type ServiceQuery = Partial<Service>;

export interface DirectoryEntry {
  readonly agent: string;
  readonly services: readonly Service[];
}

/** An entry that has come to match a subscription, changed while it matches, or ceased to match. */
export interface DirectoryChange extends DirectoryEntry {
  readonly change: 'added' | 'modified' | 'removed';
}
