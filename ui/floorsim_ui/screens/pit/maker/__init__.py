"""The screen of a Market Maker or the Specialist. Start at `screen`; what the keys do is in `floorsim.pit.making`."""
