"""The compiled firmware's heap and loop."""
