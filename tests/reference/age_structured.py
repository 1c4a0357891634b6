"""The model of Ylikarjula et al. 2001 as the paper writes it, in cm and g. It shares no code with the engine."""

import numpy as np

AGES = np.arange(31)
G, ALPHA = 0.195, 0.0164


def year(number, length, c=0.0, crowding=0.0, by_biomass=0.0, by_length=0.0):
    """From the numbers and lengths at each age in one spring, before spawning, to those in the next."""
    number = number.copy()
    undivided = length * (1 + G) ** (1 / 3)  # last year's length plus its increment
    number[0] = np.sum((ALPHA * G / (0.0035 * (1 + G)) * undivided**3 * number)[4:])
    biomass = np.sum((ALPHA * length**3 * number)[1:])

    survival = np.full(len(AGES), 0.85)
    survival[0] = 0.012 * np.exp(-crowding * number[0]) * np.exp(-by_biomass * biomass)
    escape = np.minimum(np.exp(by_length * (2 - length[None, :] / length[:, None])), 1)
    survival *= np.prod(escape**number, axis=1)
    grown = (length + 4 / (1 + c * biomass)) / np.where(AGES >= 3, (1 + G) ** (1 / 3), 1)
    return np.append(0, (survival * number)[:-1]), np.append(0.6, grown[:-1])
