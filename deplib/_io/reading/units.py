"""Units of time, and the words that state them."""

import re

SECOND, MINUTE, HOUR, DAY = 1000, 60_000, 3_600_000, 86_400_000
SHIFT, WEEK, MONTH = VAGUE = (8 * HOUR, 7 * DAY, 30 * DAY)  # Never converted: a week may have five days.
_WORDS = {
    1: "(?-i:ms)|msecs?|millise[ck][a-z]*|milis[a-z]*|мс|毫秒",
    SECOND: "s|secs?|seconds?|sek|sekunden|secondes|seg|segundos|secondi|сек|秒",
    MINUTE: "mins?|minutes?|minuten|minutos|minut[iy]|mn|мин|分钟?",
    HOUR: "h|hrs?|hours?|std|stunden?|heures?|horas?|ore|uur|godz|hod|ч|час(?:а|ов|ы)?|小时|時間",
    DAY: "d|days?|tagen?|tag|jours?|d[ií]as?|giorni|dagen|дни?|[天日]",
    WEEK: "wks?|weeks?|wochen?|semaines?|semanas?|settimane|weken|недел[иь]",
    SHIFT: "shifts?|schichten",
    MONTH: "months?|monaten?|meses",
}
NAMES = {1: "milliseconds", SECOND: "seconds", MINUTE: "minutes", HOUR: "hours", DAY: "days"}
NAMES |= {SHIFT: "shifts", WEEK: "weeks", MONTH: "months"}
ANY_UNIT = "|".join(_WORDS.values())
_ALSO_NOUNS = (
    "day|tag|jour|d[ií]a|week|woche|semaine|semana|shift|month|monat|ore"  # As in "Plan for the week".
)
_NARROW = str.maketrans("（）［］【】：／", "()[][]:/")
_CLOCK_FORM = re.compile(r"(?i)\b(?:(h+|hrs?|hours?|std|ч+)|[mм]+|mins?|minutes?) ?(?::|and) ?[msмс]")


def unit_called(text: str) -> int | None:
    """The milliseconds in the unit that the text names, as in "min" or "(in hours)"."""
    word = text.strip("()[]. ").lower().removeprefix("in ")
    return next((size for size, names in _WORDS.items() if re.fullmatch(names, word)), None)


def unit_in(text: str, loosely: bool = False) -> int | None:
    """The unit that a heading or a remark states. Only ``loosely`` may it be a bare letter, as in "cure_h"."""
    word = rf"(?i:(?=\w\w)(?:{ANY_UNIT}))" + r"|[hs]|(?<=[(\[])[HSD]" * loosely
    bracketed = rf"(?:[(\[]|\b[ie][nm] )({word}|[shdч分秒天日])(?:[)\]/,.;]|$| per )"
    found = re.search(
        rf"{bracketed}|[^\d ][ _/](?!(?i:{_ALSO_NOUNS})\b)({word})\.?$", text.translate(_NARROW)
    )
    return unit_called(found[1] or found[2]) if found else None


def clock_in(text: str) -> int | None:
    """The unit before the colon, if the text names a form such as h:mm or mm:ss."""
    found = _CLOCK_FORM.search(text.translate(_NARROW))
    return (HOUR if found[1] else MINUTE) if found else None


def in_brackets(heading: str) -> str:
    """What stands where a unit would, whether or not we know it."""
    found = re.search(r"[(\[]([^\d()\[\]]+?)\.?[)\]]$", heading.translate(_NARROW))
    return found[1] if found else ""


def is_rate(text: str) -> bool:
    """Whether it speaks of so many in a unit of time, as "pcs/h" does. "At 40 EUR/h" is only a remark."""
    text = text[:200].translate(_NARROW)
    per, unit = r" ?/ ?|[ _](?i:per|pro|par|por|an)[ _]", rf"(?i:(?=\w\w)(?:{ANY_UNIT}))|[hs]"
    known = re.search(rf"(?<!\w)(?<!\d )([^\W\d]+\.?|[(\[]1?)(?:{per})(?:{unit})\b(?! \d)", text)
    found = known or re.search(r"[(\[]([^\W\d]+)\.?/[^\W\dA-Z]+\.?[)\]]$|[(\[]((?i:[up]ph))[)\]]", text)
    return found is not None and not unit_called(found[1] or found[2])
