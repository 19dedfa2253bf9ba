"""Text tables: bytes → lines → blocks → a table → columns → runs → a Dataset along time."""

from periodicity._table.dataset import open_table, parse_table

__all__ = ["open_table", "parse_table"]
