"""The options that take material off a flank, normal to it."""

from typing import Annotated

from gearforge.design.gearing import Gearing
from gearforge.design.options import Numbers, Option, Words, choice, each, flag, number

_GROUP = "Flank modifications"
_AMOUNT, _SIGNED, _LENGTH = each(number(0, 5, "mm")), each(number(-5, 5, "mm")), each(number(0.01, 1000, "mm"))
_SHAPE = each(choice("linear", "arc", "progressive", "rounded"))

AMOUNTS = ("tip_relief", "root_relief", "profile_crowning", "profile_slope")
AMOUNTS_ALONG = ("end_relief", "lead_crowning", "lead_slope", "twist")


class Modifications(Gearing):
    """Relief, crowning and slope, across the tooth and along it."""

    tip_relief: Annotated[Numbers, Option(_GROUP, _AMOUNT, "Taken off at the tip.")] = None
    tip_relief_length: Annotated[
        Numbers, Option(_GROUP, _LENGTH, "Its length along the path of contact.", "a fifth of the flank's")
    ] = None
    tip_relief_shape: Annotated[Words, Option(_GROUP, _SHAPE, "How it grows.", "linear")] = None
    root_relief: Annotated[Numbers, Option(_GROUP, _AMOUNT, "Taken off where the flank meets the fillet.")] = None
    root_relief_length: Annotated[
        Numbers, Option(_GROUP, _LENGTH, "Its length along the path of contact.", "a fifth of the flank's")
    ] = None
    root_relief_shape: Annotated[Words, Option(_GROUP, _SHAPE, "How it grows.", "linear")] = None
    profile_crowning: Annotated[Numbers, Option(_GROUP, _AMOUNT, "Taken off at tip and root, along an arc.")] = None
    profile_slope: Annotated[
        Numbers, Option(_GROUP, _SIGNED, "Taken off evenly toward the tip; if negative, toward the root.")
    ] = None
    end_relief: Annotated[Numbers, Option(_GROUP, _AMOUNT, "Taken off at both ends of the tooth.")] = None
    end_relief_length: Annotated[Numbers, Option(_GROUP, _LENGTH, "Its length.", "0.15 of the face width")] = None
    end_relief_shape: Annotated[Words, Option(_GROUP, each(choice("linear", "arc")), "How it grows.", "linear")] = None
    lead_crowning: Annotated[Numbers, Option(_GROUP, _AMOUNT, "Taken off at both ends, along an arc.")] = None
    lead_crowning_offset: Annotated[
        Numbers,
        Option(_GROUP, each(number(-1000, 1000, "mm")), "Its peak, from mid-face toward the top or the toe.", "0"),
    ] = None
    lead_slope: Annotated[
        Numbers,
        Option(_GROUP, _SIGNED, "Taken off evenly toward the top or the toe; if negative, toward the other end."),
    ] = None
    twist: Annotated[
        Numbers, Option(_GROUP, _SIGNED, "Change of the profile slope from the bed or the heel to the other end.")
    ] = None

    def _check(self) -> None:
        super()._check()
        for name in Modifications.model_fields:
            amount, _, detail = name.rpartition("_")
            if detail in ("length", "shape", "offset"):
                pairs = zip(self.each(amount), self.each(name), strict=True)
                applies = any(size and value is not None for size, value in pairs)
                self._needs(applies, f"applies only to a gear with {flag(amount)}", name)
