"""The ground station: plans a survey, talks to the boat, counts its pictures and reports the population."""

__all__: list[str] = []
