"""What every step shares: the problem, its nodes, the ledger and the budget."""
