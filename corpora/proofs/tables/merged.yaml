# From separate.p4 (a) to merged.p4 (b).
version: 1
relations:
  - b.product(x, y).both.port == a.route(x).forward.port
  - b.product(x, y).both.ttl == a.policy(y).limit.ttl
