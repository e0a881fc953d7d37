# From whole.p4 (a) to split.p4 (b): each counted destination is in just one of the two tables.
version: 1
relations:
  - "!(b.first(x).count && b.second(x).count)"
  - a.all(x).count == (b.first(x).count || b.second(x).count)
