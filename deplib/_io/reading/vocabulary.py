"""The words by which a heading says what its row or column holds."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from .units import ANY_UNIT, in_brackets, is_rate, unit_in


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
JOBS, MACHINES = (rf"(?:(?:number|nb|no) of )?(?:{word})" for word in (f"{_JOB}|n", f"{_MACHINE}|m"))

job = _says(rf"(?:# )?(?:{_JOB})(?: ?(?:{_NUMBER}))?(?: [/\\].*)?|(?!n$)(?:{_NUMBER})|description|customer")
machine, stage = (_says(rf"(?:{word})(?: ?(?:{_NUMBER}))?(?: [/\\].*)?") for word in (_MACHINE, _STAGE))
numbered_job = _says(rf"(?:j|{_JOB})[ #]*\d+|(?:{_JOB}) [a-z]")
numbered_machine = _says(rf"(?:.*time \w+ )?(?:(?:m|{_STAGE})[ #]*\d+(?: .*)?|(?:{_STAGE}) (?:[a-z]|[ivx]+))")
operation = _says(
    r"(?:cut|weld|paint|pack|packag|drill|mill|turn|grind|saw|sand|bend|press|polish|wash|dry|mix|bak|print|fold|sew"
    r"|cure|curing|kiln|cool|bind|coat|assembl|inspect|finish|lathe|oven|laser|cnc|säg|fräs|dreh|bohr|schweiß|lackier|montage|découpe"
    rf"|soudure|peinture|corte|soldadura|pintura|tour|frais|perc|torno|fresa|taladro|taglio)"
    rf"(?:t?ing|e|y|en|er|ion|euse|age)?|.+ (?:{_TIME})"
)
time = _says(rf"(?:(?:proc\w*|run|cycle|machine|op\w*|job) |\w+s)?(?:{_TIME})(?: .*)?|p|pt|{ANY_UNIT}")
step = _says(rf"(?:{_STAGE}|seq|sequence|position|schritt)(?: (?:{_NUMBER}|order|seq|sequence))?|rout\w+")
_STATISTICS = {
    "sum": _says(rf"(?:.* )?(?:sub|zwischen|sous)?(?:{_SUM})(?: .*|zeit|dauer|t?ime)?"),
    "maximum": _says(r"(?:max|maxim[uoa]m?|maksimum|massimo|longest|highest|макс\w*|最大值?)(?: .*)?"),
    "minimum": _says(r"(?:min|minim[uoa]m?|shortest|lowest|мин|минимум|最小值?)(?: .*)?"),
    "mean": _says(
        "(?:average|avg|mean|mittel|mittelwert|durchschnitt|moyenne|promedio|media|среднее|平均值?)(?: .*)?"
    ),
    "median": _says("median[ae]?"),
}
remarks = _says("notes?|comments?|remarks?|bemerkung(?:en)?|remarques?|notas?")
about_rates = _says("(?:throughputs?|durchsatz|cadences?|(?:production|output|run) rates?)(?: .*)?")
unit = _says("(?:time )?units?|uom|einheit|unité|unidad")
_SET_UP = (
    r"set ?ups?|change ?overs?|(?:tool|die|colou?r) changes?|make ?ready|(?:um)?rüst\w*|einricht\w*|réglages?"
    r"|changement de série|t[ie]+mpo de prepara\w+|attrezzaggio|(?:om|in)stel\w*"
    r"|przezbroj\w*|seřízení|ställtid|(?:пере)?наладк\w|段取\w*|换型\w*"
)
about_machines = _says(
    rf"(?:.* )?(?:{_SET_UP}|idle|available|disponib\w+|verfügbar\w*|limits?|capacity|kapazität|capacit[éà]"
    rf"|capacidade?)(?: (?:{_TIME}|hours))?|targets?|(?:{ANY_UNIT}) (?:per|pro|par|por|/) (?:{ANY_UNIT})"
    r"|availability|utili[sz]ation|efficiency|shifts?(?: length| hours)?|operators|workers|makespan|cmax|count"
    r"|(?:hourly )?(?:cost|rate)(?: per \w+| / \w+)?|st(?:d|andard)? ?dev\w*|qty|quantity|due(?: dates?)?|priority"
)
# "Due date" and "Priority level" are sure, but "Due diligence" is not.
_QUALIFIED = rf"(?: (?:{_TIME}|{ANY_UNIT}|dates?|by|at|on|level|class|code|each|eur|usd|(?:in|per|/) .*))?"
NO_TIME, NO_BEARING = "it is not a processing time", "due dates and priorities do not bear on flow time"
UNUSED = (NO_TIME, NO_BEARING)  # Only these are sure enough to leave a column out.
RATES = "may hold rates, where a higher number means a shorter time, but the model needs each job's time"
RELEASES = "may hold release dates, but the model has all jobs ready at time 0"
WORKED_OUT = "may hold start or completion times"
_QUANTITIES = "may hold quantities, but the model needs each time to be for the whole job"
# The first that fits is taken.
_NOT_MACHINES = {
    NO_TIME: _says(
        r"(?:.* )?(?:costs?|prices?|profit|revenue|penalty|kosten|preise?|prix|coûts?|precios?|cost[eo]s?|prezzo|цена"
        rf"|kg|mm|eur|usd){_QUALIFIED}|value|length|width|height|makespan|cmax|tardiness|lateness|slack"
        "|position|pos|seq|sequence"
    ),
    _QUANTITIES: _says(
        r"(?:.* )?(?:qty|quantit\w*|q ?t[éà]|qtde?|\w*menge|anzahl|stückzahl|losgröße|cantidad|quantidade"
        r"|aantal|antal|ilość|počet|množství|määrä|adet|miktar|mennyiség|количество|кол во|数量|個数|수량)(?: .*)?"
        r"|(?:(?:#|no?|nb|number|nombre|numero|total) (?:of |d[ei] )?)?"
        r"(?:pcs|pieces|units|copies|parts|items|stück|stk|unidades|piezas|pezzi|sztuk|kusů)(?: p(?:er|ro|ar|or) .*)?"
        r"|no off|amount|count|demand|volume|(?:batch|lot|order|run) (?:size|volume)"
    ),
    "may hold set-up times, which can change the best order, but the model has none": _says(
        rf"(?:.* )?(?:{_SET_UP})(?: .*)?|setup\w+"
    ),
    RELEASES: _says(
        rf"(?:job |order |material |earliest )?(?:released?|ready|arriv(?:al|es)|start|available){_QUALIFIED}"
        r"|(?:.* )?(?:release|ready|arrival|start) dates?|available from|not before|earliest|r ?[ij]"
        r"|(?:freigabe|ankunfts?|start|bereitstell\w*?)(?:termin|datum|zeit)|ankunft|(?:verfügbar|bereit) ab|frühest.*"
        r"|(?:.* )?(?:disponib\w+|arrivée|llegada|liberación|chegada|arrivo)"
        r"|(?:dat[ea]|fecha) .*(?:début|inicio|lib\w+|rilascio)"
    ),
    RATES: _says(r"(?:.* )?(?:rates?|speed|throughput|uph|pph|cadence|durchsatz|velocidad)"),
    WORKED_OUT: _says(
        r"(?:.* )?(?:completion|completed|cumulative|idle|(?:flow|waiting) time|fertigstellung\w*)(?: .*)?"
    ),
    NO_BEARING: _says(
        rf"(?:.* )?(?:due|duedate|deadlines?|prio|priority|urgency){_QUALIFIED}"
        r"|(?:.* )?(?:priorit(?:ät|é|à|eit|a|et)|prioridade?|priorytet|fällig\w*|\w*termin|\w*frist|échéance|délai"
        r"|vencimiento|plazo|prazo|scadenza|fecha|срок|приоритет|交期|納期|优先级)(?: .*)?"
        r"|(?:.* )?(?:dates?|\w*datum)|dat[ea] (?:d[ei]|of|limite|required).*|(?:ship|deliver|needed|required) by"
        rf"|(?:promised|lead)(?: (?:{_TIME}|at|day))?|(?:job )?weights?|importance|rank"
        r"|gewicht|poids|peso|[dw] ?[ij]|dd|urgent"
    ),
    "may be no machine, by its heading": _says(
        r"(?:due|deadline|priority|cost|price) (?!\w+ing$).*"
        "|delivery|entrega|required|received|size|temp|end|week|day|line|shift"
    ),
}


def statistic(label: str) -> str | None:
    """The one that a label names, as "Grand total" names the sum."""
    return next((name for name, says in _STATISTICS.items() if says(label)), None)


def names_a_machine(text: str) -> bool:
    return operation(text) or numbered_machine(text)


def start_or_end_of(heading: str) -> str | None:
    """The "saw" of a heading such as "Saw start" or "Saw done"."""
    found = re.fullmatch("(.+?) (?:starts?|ends?|finish(?:ed|es)?|done|in|out)(?: time| at)?", plain(heading))
    return found[1] if found else None


def why_no_machine(heading: str) -> str | None:
    """The reason, if a heading names something else. "Priority packing" is a machine, and "Cut set-up" is not."""
    text, bracket = re.sub(rf" (?:in )?(?:{ANY_UNIT})$", "", plain(heading)), in_brackets(heading).lower()
    is_work = operation(text.rpartition(" ")[2]) and "set" not in text
    why = None if is_work else next((why for why, says in _NOT_MACHINES.items() if says(text)), None)
    if why != NO_TIME and is_rate(heading):
        return RATES
    if bracket in ("pc", "pcs", "pieces", "units", "stk", "stück"):
        return _QUANTITIES
    return why or (NO_TIME if re.fullmatch("kg|g|lbs?|mm|cm|m[²³]|eur|usd|[€$£%]", bracket) else None)


def has_unknown_unit(heading: str) -> bool:
    """Whether it ends as "Pila (dny)" or "Cure (cycles)" do. The bracket in "Cut (laser)" is no unit."""
    bracket = in_brackets(heading)
    may_be_one = bracket == bracket.lower() != "" and (bracket.endswith("s") or not operation(heading))
    return may_be_one and not unit_in(heading)


def is_aside(heading: str) -> bool:
    """Whether a heading names something other than jobs or machines."""
    return bool(remarks(heading) or why_no_machine(heading))
