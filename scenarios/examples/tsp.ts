// The same Master, SimAAgents and protocols on another problem. The shortest tour of a 4 × 4 grid is 16 long.
import { runSociety } from 'sac-ma/agents';
import { builtInProtocols } from 'sac-ma/protocols';
import { tspSearch, type City } from './tsp-search.js';

const cities = Array.from({ length: 16 }, (_, index): City => [index % 4, Math.floor(index / 4)]);

for (const protocol of builtInProtocols) {
  // Give the path of tsp-search.ts in place of the object, and the agents spread over all cores.
  const { best } = await runSociety({ search: tspSearch, setup: cities, protocol, agents: 6 });
  console.log(`${protocol.name}: ${(-best.score).toFixed(2)}`);
}
// Prints: adopt-best: 16.00
// Prints: blackboard: 16.00
// Prints: contract-net: 16.00
// Prints: gossip: 16.00
// Prints: independent: 16.00
// Prints: island: 16.00
// Prints: paper: 16.00
// Prints: portfolio: 16.00
// Prints: tempering: 16.00
