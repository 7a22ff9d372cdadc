import { nkeys } from '@nats-io/transport-node';
import { scratch, start } from './files.js';
import { needProgram } from './programs.js';

/** The paths of a new certificate that holds only these names, and of its key. */
export async function selfSigned(test, name, names = 'IP:127.0.0.1') {
  const [cert, key] = [scratch(`${name}-cert.pem`), scratch(`${name}-key.pem`)];
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -addext subjectAltName=${names}`;
  await start(needProgram(test, 'openssl'), [...request.split(' '), '-out', cert, '-keyout', key]).ended;
  return { cert, key };
}

const base64 = (bytes) => Buffer.from(bytes).toString('base64url');

function jwt(issuer, subject, claims) {
  const body = { iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...claims, version: 2 } };
  const signed = [{ typ: 'JWT', alg: 'ed25519-nkey' }, body]
    .map((part) => base64(JSON.stringify(part)))
    .join('.');
  return `${signed}.${base64(issuer.sign(Buffer.from(signed)))}`;
}

const armoured = (label, text) => `-----BEGIN ${label}-----\n${text}\n------END ${label}------\n`;

/** A server's configuration that trusts a new operator, and the `.creds` text of that operator's one user. */
export function operatorWithOneUser() {
  const [operator, account, user] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createUser()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const accountJwt = jwt(operator, account, { type: 'account', limits: { ...unlimited, conn: -1 } });
  return {
    config: [
      `operator: "${jwt(operator, operator, { type: 'operator' })}"`,
      'resolver: MEMORY',
      `resolver_preload: { ${account.getPublicKey()}: "${accountJwt}" }`,
    ].join('\n'),
    credentials:
      armoured('NATS USER JWT', jwt(account, user, { type: 'user', ...unlimited })) +
      armoured('USER NKEY SEED', Buffer.from(user.getSeed()).toString()),
  };
}
