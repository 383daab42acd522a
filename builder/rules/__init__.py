"""The rules of the domain as pure functions. Every level shown anywhere comes from here."""
