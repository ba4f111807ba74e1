"""Data sets, loaded as price panels."""
