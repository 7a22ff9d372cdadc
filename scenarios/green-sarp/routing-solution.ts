import type { SearchSolution } from './search/routing/search-solution.js';

/** A solution as a protocol sees it. What a search gives has every field, and a protocol's draft needs only `routes`. */
export type RoutingSolution = Pick<SearchSolution, 'routes'> & Partial<SearchSolution>;
