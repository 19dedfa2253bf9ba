"""From measurements to a regime, by one table, and the numbers of that regime."""
