"""Each electronic part, modelled at its pulses, registers or serial bytes."""
