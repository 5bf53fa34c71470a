"""Tells groups of countries from countries, by the names and codes that data providers use."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

#: A name is a group's if it has one of these, and every other word of it is in _FILLERS.
_GROUP = re.compile(
    r"\b(world|total|sum|average|mean|global|all|africa|americas?|asia|europe|oceania|caribbean"
    r"|middle east|euro|eurozone|union|eu|oecd|opec|asean|brics|income|countries|economies|states"
    r"|ida|ibrd|dividend|fragile|commonwealth)\b"
)
_FILLERS = frozenset(
    """
    advanced affected aggregate and arab area blend central classification composition conflict
    constant debt demographic developed developing early east eastern emerging european excl
    excluding fixed from group heavily high incl including indebted independent industrial island
    landlocked late latin least less low lower major market markets member members mid middle more
    near non north northern of only other pacific poor post pre regions rest saharan situations
    small south southeast southeastern southern sub the upper west western without zone baltics
    afghanistan pakistan changing
    """.split()
)
_COUNTRIES_NAMED_LIKE_GROUPS = {"south africa", "union of south africa"}
_TOTALS = {"world", "total", "global", "all", "all countries", "world total", "wld"}

#: Of the World Bank, Eurostat, the OECD, the BIS and Our World in Data.
_GROUP_CODE = re.compile(
    r"AFE|AFW|ARB|CEB|CSS|EAP|EAR|EAS|ECA|ECS|EMU|EUU|FCS|HIC|HPC|IBD|IBT|IDA|IDB|IDX|LAC|LCN|LDC"
    r"|LIC|LMC|LMY|LTE|MEA|MIC|MNA|NAC|OED|OSS|PRE|PSS|PST|SAS|SSA|SSF|SST|TEA|TEC|TLA|TMN|TSA|TSS"
    r"|UMC|WLD|XM|G-?(7|20)M?|(EU|EA|EEA|EFTA|OECD)([-_]?\d\w*|E)?"
    r"|OWID_(WRL|AFR|ASI|EUR|EUN|EU27|NAM|SAM|OCE|HIC|UMC|LMC|LIC)"
)
#: Enough countries to tell a list of their codes from one of stock tickers.
_COUNTRY_CODES = frozenset(
    """
    ARG AUS AUT BEL BGD BOL BRA CAN CHE CHL CHN CIV CMR COL CZE DEU DNK DZA ECU EGY ESP ETH FIN FRA
    GBR GHA GRC HUN IDN IND IRL IRN ISR ITA JOR JPN KAZ KEN KOR LKA MAR MEX MYS NGA NLD NOR NPL NZL
    PAK PER PHL POL PRT ROU RUS SAU SEN SGP SWE THA TUN TUR TZA UGA UKR USA VNM ZAF ZMB
    AT AU BE BG BR CH CN CY CZ DE DK EE EL ES FI FR GB HR HU IE IT JP KR LT LU LV MX NL NO PL PT RO
    SE SI SK UK US
    """.split()
)


def _words(label: str) -> str:
    """In lower case, without numbers, punctuation, or anything in brackets."""
    text = re.sub(r"[(\[].*", "", unicodedata.normalize("NFKC", label[:200]).casefold())
    return " ".join(re.findall(r"[^\W\d_]+", text))


def _names_group(label: str) -> bool:
    words = _words(label)
    if words in _COUNTRIES_NAMED_LIKE_GROUPS or (label.isupper() and len(label) <= 3):
        return False
    rest, keys = _GROUP.subn("", words)
    return keys > 0 and _FILLERS.issuperset(rest.split())


@lru_cache(maxsize=16)
def aggregates_among(labels: tuple[str, ...]) -> tuple[str, ...]:
    """The labels that name groups. Regions alone make a sound panel, without their total."""
    countries = len(_COUNTRY_CODES.intersection(labels))
    coded = {label for label in labels if _GROUP_CODE.fullmatch(label)}
    if countries == 0 or countries < 0.15 * (len(labels) - len(coded)):
        coded &= {"WLD", "OWID_WRL"}
    groups = tuple(label for label in labels if label in coded or _names_group(label))
    if len(groups) < len(labels):
        return groups
    return tuple(label for label in groups if len(labels) > 1 and _words(label) in _TOTALS)
