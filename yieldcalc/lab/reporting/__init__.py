"""What the report of a fit or of a validation says: its findings, tables and plots."""
