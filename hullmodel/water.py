"""Density and viscosity of fresh and salt water (Sharqawy, Lienhard and Zubair 2010)."""


def density_kg_m3(temperature_c: float, salinity_ppt: float) -> float:
    t, s = temperature_c, salinity_ppt / 1000
    fresh = 999.9 + 2.034e-2 * t - 6.162e-3 * t**2 + 2.261e-5 * t**3 - 4.657e-8 * t**4
    return fresh + s * (802.0 - 2.001 * t + 1.677e-2 * t**2 - 3.060e-5 * t**3 - 1.613e-5 * s * t**2)


def viscosity_m2_s(temperature_c: float, salinity_ppt: float) -> float:
    """Kinematic viscosity."""
    t, s = temperature_c, salinity_ppt / 1000
    fresh_pa_s = 4.2844e-5 + 1 / (0.157 * (t + 64.993) ** 2 - 91.296)
    salt = 1 + (1.541 + 1.998e-2 * t - 9.52e-5 * t**2) * s + (7.974 - 7.561e-2 * t + 4.724e-4 * t**2) * s**2
    return fresh_pa_s * salt / density_kg_m3(temperature_c, salinity_ppt)
