"""From a user's file to a changed scenario: tables, whole lines and trains, and national values."""
