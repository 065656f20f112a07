"""Times NumPy's default generator, in blocks that stay in the cache. Arguments: a count, a method and its arguments."""
import json
import sys
import time

import numpy as np

count, method, *args = sys.argv[1:]
draw = getattr(np.random.default_rng(1), method)
args, left, total = [float(arg) for arg in args], int(count), 0.0
start = time.perf_counter()
while left > 0:
    total += draw(*args, size=min(left, 8192)).sum()
    left -= 8192
print(json.dumps({"seconds": time.perf_counter() - start, "answer": total / int(count)}))
