"""Statistics of a price panel, simulated or real."""
