import fc from 'fast-check';

const PEERS = [0, 1, 2];
const step = (name, fields = {}) =>
  fc.record({ do: fc.constant(name), ...fields }, { noNullPrototype: true });
const rounds = fc.integer({ min: 0, max: 4 });
const ontology = fc.constantFrom('red', 'blue');
const anyOntology = fc.option(ontology, { nil: undefined });
const conversationId = fc.constantFrom('one', 'two');
const mail = step('mail', {
  // Nobody is named 3.
  to: fc.subarray([...PEERS, 3], { minLength: 1 }),
  ontology,
  conversationId: fc.option(conversationId, { nil: undefined, freq: 2 }),
});

function programs(depth, { requests, failures }) {
  const steps = [
    ...Array(5).fill(mail),
    step('await', { ontology: anyOntology, rounds }),
    step('peek', { ontology: anyOntology }),
    step('rest', { rounds }),
    step('listen', { ontology: anyOntology, rounds }),
    step('work', { settled: fc.boolean() }),
    step('choose', { ontologies: fc.array(ontology, { minLength: 2, maxLength: 3 }), rounds }),
    step('end', { throws: failures ? fc.boolean() : fc.constant(false) }),
    ...(requests ? [step('ask', { to: fc.constantFrom(...PEERS), rounds }), step('serve', { rounds })] : []),
  ];
  if (depth > 0) {
    const body = programs(depth - 1, { requests, failures });
    const branches = fc.array(body, { minLength: 2, maxLength: 3 });
    const times = fc.integer({ min: 1, max: 4 });
    steps.push(
      step('race', { branches }),
      step('parallel', { branches }),
      step('abandon', { body, rounds }),
      step('talk', { conversationId, body }),
      step('repeat', { body, times }),
      step('relay', { body, times }),
      step('beget', { body, onFailure: fc.constantFrom('stop', 'restart') }),
    );
  }
  return fc.array(fc.oneof(...steps), { minLength: 1, maxLength: 3 + 2 * depth, size: 'max' });
}

/** The specs of a few Actors that write to each other. Their names are set by `cast`. */
export function troupes(options) {
  const actor = fc.record({
    program: programs(2, options),
    daemon: fc.constantFrom(false, false, true),
    onFailure: fc.constantFrom('stop', 'restart'),
    mailboxCapacity: fc.constantFrom(undefined, 2),
  });
  return fc.array(actor, { minLength: PEERS.length, maxLength: PEERS.length });
}

export const cast = (actors, troupe) =>
  actors.map(({ program, ...spec }, index) => ({
    ...spec,
    name: `${troupe}/${index}`,
    type: 'Actor',
    args: { troupe, program },
    maxRestarts: 99,
  }));

export const faults = fc.record({
  loss: fc.constantFrom(0, 0.2),
  duplication: fc.constantFrom(0, 0.3),
  delay: fc.constantFrom(0, 2, 30),
  partitions: fc.constantFrom([], [{ agents: ['0/1'], from: 1, until: 3 }]),
  crashes: fc.array(fc.record({ agent: fc.constantFrom('0/0', '0/2'), round: rounds }), { maxLength: 2 }),
});

/** The platform's options that change what happens. */
export const settings = fc.record({
  faults,
  seed: fc.nat(),
  shuffleArrivals: fc.boolean(),
  endAfter: fc.option(fc.integer({ min: 0, max: 14 }), { nil: undefined, freq: 2 }),
});
