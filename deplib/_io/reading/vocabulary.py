"""The words by which a heading says what its row or column holds."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache


@lru_cache(maxsize=50_000)
def plain(text: str) -> str:
    """Lower-case words, less punctuation and anything in brackets at the end."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=.)[(\[].*[)\]]$", " ", text[:200])
    return " ".join(re.findall(r"[^\W_]+|[/\\#∑]", _unaccented(text).lower()))


def _unaccented(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


def _says(pattern: str) -> Callable[[str], bool]:
    """The test of whether a heading says this and no more."""
    compiled = re.compile(_unaccented(pattern))
    return lambda text: bool(compiled.fullmatch(plain(text)))


_JOB = (
    "jobs?|orders?|parts?|items?|products?|tasks?|batch(?:es)?|lots?|work ?orders?|wo|articles?|skus?|aufträge?"
    "|teil|artikel|produkt|tâches?|commandes?|pièces?|produits?|trabajos?|pedidos?|tareas?|tarefas?|produ[ck]?to"
    "|lavor[oi]|commessa|ordine|orden|opdracht|zlecenie|zadanie|pekerjaan|заказ|работа|деталь|工件|作业|订单"
)
_MACHINE = (
    "machines?|(?:work ?)?stations?|stages?|work ?cent(?:er|re)s?|operations?|maschinen?|máquinas?|macchin[ae]"
    "|postes?|maszyn[ay]|maskin|makine|mesin|stroj|станок|машина|机器|機械|设备"
)
# These may also be what one machine is called.
_STAGE = f"{_MACHINE}|steps?|process(?:or)?|resource|equipment|op|m ?/? ?c|étape|etapa|fase|estación|anlage|arbeitsgang"
_NUMBER = "#|ids?|no|nr|n|num|number|nummer|index|code|ref|names?|nom|nome|nombre"
_TIME = "times?|durations?|zeit(?:en)?|dauer|temps|durées?|tiempos?|duración|temp[oi]s?|durata|tijd|czas|время|时间"
_SUM = "total[sei]?|sum|summe|gesamt|somme|suma|somm?a|totaal|итого|всего|合计|合計|σ|∑"
_UNITS = {
    1: "s|secs?|seconds|sek|sekunden|secondes|seg|segundos|secondi|сек|秒",
    60: "mins?|minutes?|minuten|minutos|minut[iy]|mn|мин|分钟?",
    3600: "h|hrs?|hours?|std|stunden?|heures?|horas?|ore|uur|godz|ч|час(?:а|ов|ы)?|小时",
    86400: "d|days?|tage?|jours?|dias?|giorni|dagen|дн",
}
ANY_UNIT = "|".join(_UNITS.values())
JOBS, MACHINES = (rf"(?:(?:number|nb|no) of )?(?:{word})" for word in (f"{_JOB}|n", f"{_MACHINE}|m"))

job = _says(rf"(?:# )?(?:{_JOB})(?: ?(?:{_NUMBER}))?(?: [/\\].*)?|(?!n$)(?:{_NUMBER})|description|customer")
machine, stage = (_says(rf"(?:{word})(?: ?(?:{_NUMBER}))?(?: [/\\].*)?") for word in (_MACHINE, _STAGE))
numbered_job = _says(rf"(?:j|{_JOB})[ #]*\d+|(?:{_JOB}) [a-z]")
numbered_machine = _says(rf"(?:.*time \w+ )?(?:(?:m|{_STAGE})[ #]*\d+(?: .*)?|(?:{_STAGE}) (?:[a-z]|[ivx]+))")
operation = _says(
    r"(?:cut|weld|paint|pack|packag|drill|mill|turn|grind|saw|sand|bend|press|polish|wash|dry|mix|bak|print|fold|sew"
    r"|bind|coat|assembl|inspect|finish|lathe|oven|laser|cnc|säg|fräs|dreh|bohr|schweiß|lackier|montage|découpe"
    rf"|soudure|peinture|corte|soldadura|pintura|tour|frais|perc|torno|fresa|taladro|taglio)"
    rf"(?:t?ing|e|y|en|er|ion|euse|age)?|.+ (?:{_TIME})"
)
time = _says(rf"(?:(?:proc\w*|run|cycle|machine|op\w*|job) |\w+s)?(?:{_TIME})(?: .*)?|p|pt|{ANY_UNIT}")
step = _says(rf"(?:{_STAGE}|seq|sequence|position|schritt)(?: (?:{_NUMBER}|order|seq|sequence))?|rout\w+")
total = _says(
    rf"(?:grand |sub ?|row |column |job |machine )?(?:{_SUM})"
    rf"(?: ?(?:(?:processing )?(?:{_TIME})|work|jobs|{ANY_UNIT}|per \w+))?|average|avg|mean"
)
statistics = {
    "sum": _says(rf"(?:{_SUM})(?: .*|zeit|t?ime)?"),
    "maximum": _says(r"(?:max|maxim[uoa]m?|maksimum|massimo|longest|highest|макс\w*|最大值?)(?: .*)?"),
    "minimum": _says(r"(?:min|minim[uoa]m?|shortest|lowest|мин|минимум|最小值?)(?: .*)?"),
    "mean": _says(
        "(?:average|mittel|mittelwert|durchschnitt|moyenne|promedio|media|среднее|平均值?)(?: .*)?"
    ),
}
remarks = _says("notes?|comments?|remarks?|bemerkung(?:en)?|remarques?|notas?")
unit = _says("(?:time )?units?|uom|einheit|unité|unidad")
suspect = _says(
    "(?:.* )?(?:release|date|weight|delivery|entrega|size|temp|start|end|wait(?:ing)?|week|day)(?: .*)?"
)
_SET_UP = r"set ?ups?|change ?overs?|rüst\w*"
about_machines = _says(
    rf"(?:{_SET_UP}|idle|available)(?: (?:{_TIME}|hours))?|capacity|kapazität|availability|utili[sz]ation|median"
    r"|(?:hourly )?(?:cost|rate)(?: per \w+| / \w+)?|makespan|cmax|count|st(?:d|andard)? ?dev\w*"
)
_NOT_TIMES = {
    "due dates, release dates and priorities are not used": _says(
        r"(?:.* )?(?:due|duedate|deadlines?|prio|priority|priorit(?:ät|é|à|eit)|prioridade?|priorytet|urgency|fällig\w*"
        r"|\w*termin|\w*frist|échéance|délai|vencimiento|plazo|prazo|scadenza|fecha|срок|приоритет"
        r"|交期|納期|优先级)(?: .*)?"
        r"|(?:.* )?(?:dates?|\w*datum)|dat[ea] (?:d[ei]|of|limite|required).*|(?:ship|deliver|needed|required) by"
        rf"|(?:release|ready|arrival|start|promised|lead)(?: (?:{_TIME}|at|day))?|(?:job )?weights?|importance|rank"
        r"|gewicht|poids|peso|[drw] ?[ij]|dd|required|received|urgent"
    ),
    "quantities are not used, so each time must be for the whole job": _says(
        r"(?:.* )?(?:qty|quantit(?:y|ies|é|à)|qté|\w*menge|anzahl|stückzahl|cantidad|quantidade|aantal|ilość|количество"
        r"|数量)(?: .*)?|(?:(?:no|number) of )?(?:pcs|pieces|units|copies)|stück|amount|demand|(?:batch|lot|order) size"
    ),
    "set-up times are not used": _says(rf"(?:.* )?(?:{_SET_UP})(?: .*)?"),
    "it is not a processing time": _says(
        r"(?:.* )?(?:costs?|prices?|profit|revenue|penalty|kosten|preise?|prix|coûts?|precios?|cost[eo]s?|prezzo|цена"
        r"|kg|mm|eur|usd)|(?:cost|price) .*|value|length|width|height|makespan|cmax|tardiness|lateness|slack"
        "|position|pos|seq|sequence"
    ),
    "it is worked out from a schedule": _says(
        r"(?:.* )?(?:completion|completed|cumulative|idle|(?:flow|waiting) time|fertigstellung\w*)(?: .*)?"
    ),
}


def names_a_machine(text: str) -> bool:
    return operation(text) or numbered_machine(text)


def start_or_end_of(heading: str) -> str | None:
    """The "saw" of a heading such as "Saw start" or "Saw done"."""
    found = re.fullmatch("(.+?) (?:starts?|ends?|finish(?:ed|es)?|done|in|out)(?: time| at)?", plain(heading))
    return found[1] if found else None


def why_not_times(heading: str) -> str | None:
    """The reason, if a heading names something else. "Priority packing" is a machine, and "Cut set-up" is not."""
    if re.search(r"(?i)[(\[](?:kg|g|lbs?|mm|cm|m[²³23]|pcs?|stk|eur|usd|[€$£%])\.?[)\]]", heading):
        return "its unit is not one of time"
    text = re.sub(rf" (?:in )?(?:{ANY_UNIT})$", "", plain(heading))
    is_work = operation(text.rpartition(" ")[2]) and "set" not in text
    return None if is_work else next((why for why, says in _NOT_TIMES.items() if says(text)), None)


def unit_called(text: str) -> int | None:
    """The seconds in the unit that the text names, as in "min" or "(in hours)"."""
    word = text.strip("()[]. ").lower().removeprefix("in ")
    return next((seconds for seconds, names in _UNITS.items() if re.fullmatch(names, word)), None)


def unit_in(text: str, loosely: bool = False) -> int | None:
    """The unit that a heading or a remark states. Only ``loosely`` may it be a bare letter, as in "cure_h"."""
    word = rf"(?i:(?=\w\w)(?!day\b)(?:{ANY_UNIT}))" + r"|[hs]|(?<=[(\[])[HSD]" * loosely
    bracketed = rf"(?:[(\[]|\b[ie][nm] )({word}|[shdч分秒])(?:[)\]/,.;]|$| per )"
    found = re.search(rf"{bracketed}|[^\d ][ _/]({word})\.?$", text)
    return unit_called(found[1] or found[2]) if found else None
