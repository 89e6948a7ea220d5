"""How well the boat sails and survives: simulated voyages through the real ground station, judged from truth.csv."""
