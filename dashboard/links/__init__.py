"""What a link holds: a view's values, and for a published site its result too."""
