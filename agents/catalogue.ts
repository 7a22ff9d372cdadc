// What every container of a society loads.
export * from '../protocols/cooperation/index.js';
export { HelperAgent } from './helper-agent.js';
export { MasterAgent } from './master-agent.js';
export { SimAAgent } from './sima-agent.js';
