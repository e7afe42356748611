"""Tables that users import or paste: CSV, text and xlsx. docs/import.md lists the accepted forms."""

from webapp.formats.tables.catalogue import TABLES
from webapp.formats.tables.reader import MOST_BYTES, read_table

__all__ = ["MOST_BYTES", "TABLES", "read_table"]
