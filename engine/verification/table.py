"""Every check, by paper."""

from engine.verification import age_structured, continuous, pulsed

TABLE = {
    "Claessen et al. 2000": pulsed.CLAESSEN_2000,
    "van Kooten et al. 2010": pulsed.VAN_KOOTEN_2010,
    "van Kooten et al. 2007": continuous.VAN_KOOTEN_2007,
    "Claessen and de Roos 2003": continuous.CLAESSEN_2003,
    "Ylikarjula et al. 2001": age_structured.YLIKARJULA_2001,
}
