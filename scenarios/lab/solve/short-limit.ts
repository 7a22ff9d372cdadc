// Apart from the algorithms, so that a command can read it before it loads them.
/** Under a shorter time limit, a second thread spends its time on starting, and takes the core that compiles for the first. */
export const SHORTEST_SHARED_SECONDS = 1;
