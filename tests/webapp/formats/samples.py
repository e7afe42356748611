"""Illustrative files in the forms of TTOBench, OSRD and GPX."""

import math


def _given(value, unit):
    return {"unit": unit, "value": value}


def _by_speed(*pairs):
    return {"units": {"velocity": "m/s", "deceleration": "m/s^2"}, "values": list(pairs)}


def _curve(boundaries, *values):
    return {"boundaries": boundaries, "values": list(values)}


LINE = {
    "metadata": {"id": "Adorf_Cedorf", "library version": "TTOBench v1.2"},
    "altitude": _given(300, "m"),
    "stops": {"unit": "km", "values": [10, 12.5, 16]},
    "speed limits": {
        "units": {"position": "m", "velocity": "m/s"},
        "values": [[10000, 15], [11000, 30], [15000, 20]],
    },
    "gradients": {"units": {"position": "km", "slope": "permil"}, "values": [[10, 4], [13.2, -9.5]]},
    "ETCS braking data": {"Kt_int": _given(1.2, "-")},
}
TRAIN = {
    "metadata": {"id": "Unit", "library version": "TTOBench v1.4"},
    "mass": _given(100_000, "kg"),
    "length": _given(75, "m"),
    "rho": _given(8, "%"),
    "max speed": _given(140, "km/h"),
    "max acceleration": _given(0.9, "m/s^2"),
    "ETCS braking data": {
        "A_brake_emergency": _by_speed([0, 1.1], [25, 1.0]),
        "A_brake_service": _by_speed([0, 0.7]),
        "K_dry_rst": _given(0.85, "-"),
        "K_wet_rst": _given(0.95, "-"),
        "T_traction": _given(0.5, "s"),
        "T_be": _given(3, "s"),
        "T_bs": _given(2, "s"),
        "v_uncertainty": _given(2, "%"),
    },
}
ROLLING_STOCK = {
    "railjson_version": "3.3",
    "length": 200,
    "max_speed": 50,
    "inertia_coefficient": 1.07,
    "mass": 400_000,
    "effort_curves": {},
    "etcs_brake_params": {
        "gamma_emergency": _curve([11.111111], 1.0, 1.2),
        "gamma_service": _curve([], 0.8),
        "gamma_normal_service": _curve([], 0.5),
        "k_dry": _curve([25], 0.8, 0.75),
        "k_wet": _curve([], 0.9),
        "k_n_pos": _curve([], 5e-3),
        "k_n_neg": _curve([25], 2e-3, 3e-3),
        "t_traction_cut_off": 1,
        "t_bs1": 2,
        "t_bs2": 3,
        "t_be": 2.5,
    },
}


def gpx(count=20):
    """Eastwards on the equator at 20 m/s, where WGS 84's radius is 6,378,137 m."""
    points = "".join(
        f'<trkpt lat="0" lon="{10 + math.degrees(20 * n / 6_378_137):.10f}"><ele>3</ele>'
        f"<time>2024-03-01T10:00:{n:02}Z</time></trkpt>"
        for n in range(count)
    )
    return (
        '<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">'
        f"<metadata><time>2020-01-01T00:00:00Z</time></metadata><trk><trkseg>{points}</trkseg></trk></gpx>"
    )
