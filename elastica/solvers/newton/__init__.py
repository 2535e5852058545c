"""The linear-time solver: Newton's method on half a period, from starts known in closed form."""
