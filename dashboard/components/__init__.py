"""What pages are described in: pictures, charts and their encoding. All of it is plain data."""
