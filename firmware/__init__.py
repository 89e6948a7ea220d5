"""What is flashed to the ESP32. It imports only itself and MicroPython's own modules."""
