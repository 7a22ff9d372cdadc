// What every container of a society loads.
export * from '../protocols/cooperation/index.js';
export { HelperAgent } from './helper-agent.js';
export { MasterAgent } from './master-agent.js';
export { lnsSearch } from '../scenarios/green-sarp/search/lns/search.js';
export { sacSearch, saCmSearch } from '../scenarios/green-sarp/search/paper/searches.js';
export { SimAAgent } from './sima-agent.js';
