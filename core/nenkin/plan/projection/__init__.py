"""The expected future of each member, and the present values that follow from it."""
