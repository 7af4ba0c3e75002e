"""The two-page collector datasheet, and the audit of published ones."""
