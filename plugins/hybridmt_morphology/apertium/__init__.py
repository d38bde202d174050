"""Morphologies over Apertium's dictionaries, as source or compiled."""
