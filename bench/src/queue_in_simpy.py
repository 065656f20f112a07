"""The queue of contests/processes.ts in SimPy. Its argument is the number of customers."""
import json
import random
import sys
import time

import simpy

customers = int(sys.argv[1])
env = simpy.Environment()
server = simpy.Resource(env)
waited = 0


def customer(work):
    global waited
    arrived = env.now
    with server.request() as request:
        yield request
        waited += env.now - arrived
        yield env.timeout(work)


def door():
    for _ in range(customers):
        yield env.timeout(random.expovariate(0.9))
        env.process(customer(random.expovariate(1)))


random.seed(1)
env.process(door())
start = time.perf_counter()
env.run()
print(json.dumps({"seconds": time.perf_counter() - start, "answer": waited / customers}))
