// Small made-up files in the benchmarks' formats.

/** One-way roads: 0 1 2 3 4 0 takes 2 + 3 + 4 + 5 + 6 minutes, and 5 at each task. */
export const ROADS = `NAME: tiny-n4-1
LOCATION: Nowhere
COMMENT: made up
TYPE: PDPTW
SIZE: 5
DISTRIBUTION: cluster (2 / 1.5)
DEPOT: central
ROUTE-TIME: 100
TIME-WINDOW: 60
CAPACITY: 12
NODES
0 -30.0125 -51.25 0 0 120 0 0 0
1 -30.0225 -51.21 5 0 60 5 0 3
2 -30.0325 -51.22 7 0 70 5 0 4
3 -30.0425 -51.23 -5 10 80 5 1 0
4 -30.0525 -51.24 -7 20 90 5 2 0
EDGES
0 2 9 9 9
8 0 3 7 9
8 8 0 4 7
8 8 8 0 5
6 8 8 8 0
EOF
`;

export const ROAD_ROUTES = 'Instance name : tiny-n4-1\nSolution\nRoute 1 : 1 3\nRoute 2 : 2 4\n';

/** Task 2 is node 1, task 3 node 2, task 4 node 3, and task 1 node 4. */
export const LI_LIM = `2\t10\t0
0\t0\t0\t0\t0\t100\t0\t0\t0
1\t0\t4\t-7\t0\t90\t1\t3\t0
2\t3\t0\t5\t0\t80\t1\t0\t4
3\t0\t2\t7\t5\t70\t1\t0\t1
4\t3\t4\t-5\t0\t60\t1\t2\t0
`;
