"""Living in a notebook: background threads, the bqplot figure, and freeing unused explorers."""
