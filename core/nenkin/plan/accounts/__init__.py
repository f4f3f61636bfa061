"""The employer's accounts (退職給付会計)."""
