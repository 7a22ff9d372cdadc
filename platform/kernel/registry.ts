import { isDeepStrictEqual } from 'node:util';
import { share } from '../acl/content.js';
import type { DirectoryEntry, ServiceQuery } from '../agent/directory-entry.js';

export function offers(entry: DirectoryEntry, { type, name, properties }: ServiceQuery): boolean {
  return entry.services.some(
    (service) =>
      (type === undefined || service.type === type) &&
      (name === undefined || service.name === name) &&
      Object.entries(properties ?? {}).every(([key, value]) =>
        isDeepStrictEqual(service.properties?.[key], value),
      ),
  );
}

function keysOf({ type, name }: ServiceQuery): string[] {
  return [...(type === undefined ? [] : [`type ${type}`]), ...(name === undefined ? [] : [`name ${name}`])];
}

interface Listing {
  readonly entry: DirectoryEntry;
  readonly rank: number;
}

/** The directory's entries, indexed by the type and the name of their services. */
export class Registry {
  private readonly byAgent = new Map<string, Listing>();
  private readonly byKey = new Map<string, Set<Listing>>();
  private registrations = 0;
  /** Agents often ask the same thing in one round, and can then share the answer. */
  private lastSearch: { query: string; entries: readonly DirectoryEntry[] } | undefined;

  get(agent: string): DirectoryEntry | undefined {
    return this.byAgent.get(agent)?.entry;
  }

  /** Adds, replaces or removes an agent's entry. A replaced one keeps its rank. */
  set(agent: string, entry: DirectoryEntry | undefined): void {
    this.lastSearch = undefined;
    const old = this.byAgent.get(agent);
    for (const key of old?.entry.services.flatMap(keysOf) ?? []) {
      const listings = this.byKey.get(key);
      if (listings?.delete(old as Listing) && listings.size === 0) this.byKey.delete(key);
    }
    if (!entry) {
      this.byAgent.delete(agent);
      return;
    }
    const listing = { entry, rank: old?.rank ?? this.registrations++ };
    this.byAgent.set(agent, listing);
    for (const key of entry.services.flatMap(keysOf))
      this.byKey.set(key, (this.byKey.get(key) ?? new Set<Listing>()).add(listing));
  }

  /** In order of registration. */
  search(query: ServiceQuery): readonly DirectoryEntry[] {
    const text = JSON.stringify(query);
    if (this.lastSearch?.query !== text) {
      const narrowest = keysOf(query)
        .map((key) => this.byKey.get(key) ?? new Set<Listing>())
        .sort((a, b) => a.size - b.size);
      const found = [...(narrowest.at(0) ?? this.byAgent.values())].filter(({ entry }) =>
        offers(entry, query),
      );
      this.lastSearch = {
        query: text,
        entries: share(found.sort((a, b) => a.rank - b.rank).map(({ entry }) => entry)),
      };
    }
    return this.lastSearch.entries;
  }
}
