"""What the described runs of a sweep say together."""
