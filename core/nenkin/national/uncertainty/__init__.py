"""How sure a projection is: random paths of prices, wages and returns, with the slide solved on each."""
