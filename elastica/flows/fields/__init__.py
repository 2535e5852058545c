"""Ways to solve ΩX = dH for a velocity X, although Ω is all but singular."""
