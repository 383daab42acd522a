"""A kind of record that Hayami does not have: its class, its layout, and a night at the desk."""
