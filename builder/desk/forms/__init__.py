"""The one kind of form, and the one editor, for drafts, set-up and recipients."""
