"""Draws the SVG files in boards/. From the checkout: python -m docs.drawings"""
