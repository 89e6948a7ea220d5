"""The shape of one hull below the waterline. Imports only the plain modules at the top of hullmodel."""
