"""How the bridge's probability signature moves with the failure rate of one component."""

import sympy

import sigsym as ss

rate = sympy.Symbol("lambda", positive=True)
bridge = ss.bridge()

# The other components keep the rate 1.
for component, role in [(3, "the middle component"), (1, "an outer component")]:
    q = ss.RelativeQuality.exponential(dict.fromkeys(bridge.components, 1) | {component: rate})
    p = bridge.probability_signature(q)
    print(f"\nRate lambda for {role}:")
    for k in range(1, bridge.n + 1):
        print(f"  p_{k} = {p.at(k)}")
    for value in ("1/10", 1, 10):
        print(f"  lambda = {value}: {p.subs(rate, value)}")
    limits = tuple(sympy.limit(entry, rate, sympy.oo) for entry in p)
    print(f"  lambda -> oo: {limits}")
