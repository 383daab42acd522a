"""The one Publisher: it builds, sends and mails, and its status says how each stands."""
