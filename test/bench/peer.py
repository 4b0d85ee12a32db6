"""Times igraph's bipartite matching on the first ROWS rows of an instance: peer.py FILE SLOTS ROWS"""
import itertools
import sys
import time

import igraph

path, slots, rows = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
with open(path) as file:
    items = [line.split(",")[1:] for line in itertools.islice(file, 1, rows + 1)]
graph = igraph.Graph(slots + rows, [(int(slot), slots + item) for item, own in enumerate(items) for slot in own])
types = [False] * slots + [True] * rows
started = time.perf_counter()
mates = igraph.GraphBase._maximum_bipartite_matching(graph, types)
print(time.perf_counter() - started, sum(mate >= 0 for mate in mates[slots:]))
