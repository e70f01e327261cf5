"""Facts in, advice with its clauses out. The rules themselves are in `data/rules`."""
