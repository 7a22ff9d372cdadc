import { createRequire } from 'node:module';

export const VERSION = (createRequire(import.meta.url)('sac-ma/package.json') as { version: string }).version;
