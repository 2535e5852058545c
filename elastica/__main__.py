"""`python -m elastica` is the `elastica` command."""

from elastica.cli import main

raise SystemExit(main())
