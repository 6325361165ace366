"""From an order to the engine's integers, and from their solution back to the order's rows."""
