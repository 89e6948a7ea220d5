"""What the boat and the ground station share: parameters, event codes, the card's layout and the price of a trip.

It imports nothing but `math`, and anyone may import it.
"""
