"""Runs Python 2 source on Python 3: `syntax` makes it parse, `semantics` and the rest keep its meaning."""
