"""Angles as a workshop reads them."""


def dms(angle: float) -> str:
    """Degrees, minutes and seconds.

    >>> dms(26.56505), dms(19.99999), dms(-0.5)
    ('26°33′54″', '20°00′00″', '−0°30′00″')
    """
    seconds = round(abs(angle) * 3600)
    sign = "−" if angle < 0 < seconds else ""
    return f"{sign}{seconds // 3600}°{seconds // 60 % 60:02}′{seconds % 60:02}″"
