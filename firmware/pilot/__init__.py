"""What the boat does: its modes, its mission, the routine at a station, and when it turns for home."""
