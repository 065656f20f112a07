"""Plays the scenarios of scenarios.ts in SimPy. It reads them as JSON, and prints their logs."""
import json
import sys

import simpy


def play(scripts):
    env = simpy.Environment()
    plain = simpy.Resource(env, 2)
    ranked = simpy.PriorityResource(env, 1)
    seized = simpy.PreemptiveResource(env, 2)
    store = simpy.FilterStore(env, 2)
    level = simpy.Container(env, 5, 2)
    handles = []
    logs = [[] for _ in scripts]

    def take(me, kind, time, other=0, number=0, who=0):
        if kind == "wait":
            yield env.timeout(time)
        elif kind == "join" and who < me and handles[who].is_alive:
            yield handles[who]
        elif kind == "interrupt" and who != me:
            yield env.timeout(time)
            if handles[who].is_alive:
                handles[who].interrupt()
            yield env.timeout(other)
        elif kind == "all":
            yield env.all_of([env.process(take(me, "wait", delay)) for delay in (time, other)])
        elif kind == "first":
            one = env.timeout(time)
            return int(one in (yield one | env.timeout(other)))
        elif kind == "put":
            with store.put(10 * me + number) as request:
                yield request
        elif kind in ("get", "pick"):
            with store.get(lambda item: kind == "get" or item % 10 == number) as request:
                yield request | env.timeout(3 * time)
                return request.value if request.triggered else -2
        elif kind in ("fill", "draw"):
            try:
                with (level.put if kind == "fill" else level.get)(number + 1) as request:
                    yield request
            except simpy.Interrupt:
                # SimPy does not look at the next in line when one withdraws, so it is made to.
                level._trigger_put(None)
                level._trigger_get(None)
                raise
        elif kind in ("use", "rank", "seize", "patient"):
            resource = {"use": plain, "seize": seized}.get(kind, ranked)
            with resource.request() if kind == "use" else resource.request(priority=number) as request:
                yield request | env.timeout(other) if kind == "patient" else request
                if not request.triggered:
                    return 0
                yield env.timeout(time)
        return 1

    def follow(me, start, steps):
        for step in [{"kind": "wait", "time": start}] + steps:
            try:
                outcome = yield from take(me, **step)
            except simpy.Interrupt:
                outcome = -1
            logs[me] += [env.now, outcome]

    for me, script in enumerate(scripts):
        handles.append(env.process(follow(me, **script)))
    env.run(200)
    return logs


print(json.dumps([play(scripts) for scripts in json.load(sys.stdin)]))
