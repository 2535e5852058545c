"""The flows of the localized-induction hierarchy, a module each, and their mixes."""
