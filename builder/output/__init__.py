"""The only code that writes a site's files."""
