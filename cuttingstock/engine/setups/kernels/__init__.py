"""The dive for few patterns, compiled as a whole so that it can run on every core."""
