"""Hayami: a static site generator for Japanese river flood bulletins."""
