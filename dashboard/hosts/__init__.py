"""Where the lab runs: a server, a folder of plain files, or one saved page."""
