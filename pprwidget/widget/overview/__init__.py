"""The overview: its cards, and the background work behind them."""
