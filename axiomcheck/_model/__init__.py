"""Elections, satisfaction and results: plain values."""
