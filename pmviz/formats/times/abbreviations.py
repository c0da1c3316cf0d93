"""What people and programs call their zones, where the IANA database has only a number such as +08."""

from functools import cache

# Each entry has the abbreviation for standard time, any for summer time, and the places that use them. Java's
# `Date.toString` and older versions of the database write these.
_BY_REGION = {
    "America": (
        "AMT AMST Cuiaba Campo_Grande Manaus Boa_Vista Porto_Velho, BOT La_Paz, CLT CLST Santiago, COT Bogota, "
        "ART ARST Argentina/Buenos_Aires, BRT BRST Sao_Paulo, ECT Guayaquil, FNT Noronha, GFT Cayenne, GYT Guyana, "
        "PET Lima, PYT PYST Asuncion, SRT Paramaribo, UYT UYST Montevideo, VET Caracas, WGT WGST Nuuk"
    ),
    "Asia": (
        "AFT Kabul, ALMT Almaty, AMT AMST Yerevan, AQTT Aqtobe, AST Riyadh Aden Baghdad Bahrain Kuwait Qatar, "
        "AZT AZST Baku, BDT Dhaka, BNT Brunei, BST Dhaka Dacca, BTT Thimphu, GET Tbilisi, GST Dubai, ICT Bangkok, "
        "IRKT IRKST Irkutsk, IRST IRDT Tehran, IST Colombo, KGT Bishkek, KRAT KRAST Krasnoyarsk, MAGT MAGST Magadan, "
        "MMT Yangon, MYT Kuala_Lumpur, NOVT NOVST Novosibirsk, NPT Kathmandu, OMST OMSST Omsk, PETT PETST Kamchatka, "
        "PHT Manila, SAKT SAKST Sakhalin, SGT Singapore, SLST Colombo, SST Singapore, TJT Dushanbe, TLT Dili, "
        "TMT Ashgabat, ULAT ULAST Ulaanbaatar, UZT Tashkent, VLAT VLAST Vladivostok, YAKT YAKST Yakutsk, "
        "YEKT YEKST Yekaterinburg"
    ),
    "Atlantic": "AZOT AZOST Azores, CVT Cape_Verde, FKT FKST Stanley",
    "Europe": "SAMT SAMST Samara, TRT TRST Istanbul",
    "Indian": "MUT Mauritius, MVT Maldives, RET Reunion, SCT Mahe",
    "Pacific": (
        "CHAST CHADT Chatham, FJT FJST Fiji, NCT Noumea, PGT Port_Moresby, SBT Guadalcanal, TAHT Tahiti, "
        "TOT Tongatapu, VUT Efate"
    ),
}


@cache
def customary_uses(abbreviation: str) -> list[tuple[str, bool]]:
    """Returns the zones that go by this abbreviation, each with whether it stands for their summer time."""
    uses = []
    for region, entries in _BY_REGION.items():
        for words in map(str.split, entries.split(", ")):
            names = [word for word in words if word.isupper()]
            if abbreviation in names:
                uses += [(f"{region}/{place}", abbreviation != names[0]) for place in words[len(names) :]]
    return uses
