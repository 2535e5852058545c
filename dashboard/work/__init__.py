"""Where results are computed: shared jobs, worker processes, and each visitor's recompute loop."""
