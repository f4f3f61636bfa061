"""What Japanese law asks of a defined-benefit plan's finances (財政検証)."""
