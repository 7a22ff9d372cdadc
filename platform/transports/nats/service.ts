import type { Link } from './link.js';

/** Puts one thread to work for the other end of a link, until that ends. */
export type Service = (link: Link, modules: readonly string[]) => void;
