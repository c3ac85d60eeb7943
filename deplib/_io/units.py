"""Times written out in the user's own units."""

from decimal import Decimal

from .._core.instance import Instance
from .._plumbing.checks import own_arithmetic


def as_text(instance: Instance, time: Decimal) -> str:
    """A plain number, or a duration in the form that the instance's times had."""
    with own_arithmetic():
        if instance._clock is None:
            return f"{time.normalize():f}"
        minutes, seconds = divmod(abs(time), 60)
        text = f"{'-' * (time < 0)}{int(minutes // 60)}:{int(minutes % 60):02}"
        if seconds or instance._clock == "h:mm:ss":
            text += f":{'0' * (seconds < 10)}{seconds.normalize():f}"
        return text
