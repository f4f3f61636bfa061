"""Japan's public pension: its population, the macro-economic slide, the projection, and what is built on them."""
