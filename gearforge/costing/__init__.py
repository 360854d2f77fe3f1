"""Printing against cutting: the time and the price of a batch."""
