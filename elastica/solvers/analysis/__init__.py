"""What is asked of a solution: its stability, its smooth limit, and the critical points near a curve."""
