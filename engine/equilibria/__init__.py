"""Steady states of the continuous model, found without simulating (Claessen and de Roos 2003, section 3)."""
