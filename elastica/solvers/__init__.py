"""The problem, its solution and `solve`; then a folder for each method, and `analysis` of what they find."""
