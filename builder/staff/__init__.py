"""Writes into the content folder for staff: drafts, imported stations and fetched telegrams."""
