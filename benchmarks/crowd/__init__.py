"""What the benchmarks of many visitors share: a visitor with no browser, and a server that watches itself."""
