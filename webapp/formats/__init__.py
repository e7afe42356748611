"""What users bring and take away: links, scenario files, tables and typed numbers."""
