"""The engines, and the portfolio over them."""
