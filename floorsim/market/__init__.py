"""Prices, orders, the Consolidated Book, away quotes and the NBBO."""
