"""Tables that users import or paste: CSV, text and xlsx. docs/import.md lists the accepted forms."""
