// All that a thread needs of Green-SARP in order to search.
export { lnsSearch } from './lns/search.js';
export { sacSearch, saCmSearch } from './paper/searches.js';
