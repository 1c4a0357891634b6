"""The usual words of surveys in English, Swedish, Finnish, German and French, without their accents.

A name only suggests what a column holds. Its contents must agree, and an unknown name is judged by them
alone.
"""

from dataclasses import dataclass

from engine.species import catalogue


@dataclass(frozen=True)
class Words:
    """This is a set of words with one meaning, matched either `whole` or by their `stems`."""

    whole: frozenset[str]
    stems: tuple[str, ...]  # these count within a compound too, such as Totallängd

    def has(self, word: str) -> bool:
        """Return whether a word is one of the whole words, or contains one of the stems."""
        return word in self.whole or any(stem in word for stem in self.stems)

    def among(self, words: tuple[str, ...]) -> bool:
        """Return whether any of the given words belongs to this set."""
        return any(map(self.has, words))


def _words(whole: str, stems: str = "") -> Words:
    return Words(frozenset(whole.split()), tuple(stems.split()))


TOTAL_LENGTH = _words("tl lt tlen totlen tot", "total gesamt kokonais")
FORK_LENGTH = _words("fl lf flen fk", "fork gaffel gabel fourche haarukka lovi")
STANDARD_LENGTH = _words("sl ls slen std lst", "standard vakio korperl")
LENGTH = _words(
    "len lgth lngth lng tl lt tlen totlen fl lf flen sl ls slen size taille lengte koko grosse storlek",
    "length langd laengd lengd lange laenge pituus longueur",
)
NOT_THE_BODY = _words(
    "net nets gear head jaw fin gut prey scale shore day season mesh girth radius sample haul tow sd se",
    "otolit gonad maskstor masche maille natlang netzlang filet verkon solmu kopf huvud transect",
)
MEAN = _words("mean avg average median moy", "medel mittel mittlere keski moyen durchschnitt")
BACK_CALCULATED = _words("bc back retro", "backcalc tillbaka takautuva ruckberechn retrocalc")

COUNT = _words(
    "count counts cnt n freq frequency quantity qty abundance individuals tally "
    "antal antall frekvens frekvenssi kpl lkm lukumaara maara kappale kappaletta kappalemaara yksilomaara yksiloa "
    "anzahl stuck stuckzahl haufigkeit individuen effectif effectifs nombre nb nbre frequence",
)
# These head a count as often as a fish's or a net's number.
COUNT_OR_NUMBER = _words(
    "number numbers num no nr fish catch total totalt st fangst fang saalis captures cpue"
)
BESIDE_A_COUNT = _words(
    "of the per in at length all sum caught measured perch fishes fisk fiskar individer fangade kala kalat kalojen "
    "fisch fische der de d des poissons individus"
)
TALLIED = _words(
    "egg eggs scale scales ring rings annuli ray rays net nets hook hooks angler anglers prey agg eier oeufs",
    "raker galraf parasit otolit fecund vertebr kiemen siivila branchi",
)

AGE = _words(
    "age ages alder alter ika annulus annuli", "ageclass agegroup alder altersk altersg ikaryhma ikaluokka"
)
NOT_IN_YEARS = _words(
    "day days month months week weeks dagar tage jours mois reader ager code method structure quality qual conf",
    "confiden",
)
AGREED_AGE = _words(
    "final consensus best agreed resolved assigned retenu finale definitif konsens konsensus lopullinen",
    "faststall slutlig endgultig",
)
OTOLITH = _words("oto", "otoli")
YEAR = _words("year yr yyyy ar an artal annee fiskear fangstar provar", "year jahr vuosi")
BIRTH = _words(
    "class birth born hatch yc", "cohort yearclass klass luokka jahrgang fodelse geburt naissance syntyma"
)
DATE = _words("pvm", "date datum paiva")
NOT_THE_CATCH = _words(
    "birth born hatch read aged entry entered created updated modified stocked stocking tagged release",
    "fodelse geburt",
)
MONTH = _words(
    "month mon mo mnth man manad monat mois kuukausi kk season sasong arstid kausi saison jahreszeit"
)
READING = _words(
    "reader read reading scale scales spine opercle operculum cleithrum annu rings",
    "otolit annuli leser lasare",
)
WEIGHT = _words("wt wgt rwt w mass masse massa wght oz lb lbs", "weight vikt vekt paino gewicht poids")
NOT_THE_WEIGHT = _words(
    "liver stomach catch batch prey egg relative dry standard std ws expected unit units",
    "predict estimat gonad otolit somat fangst lever leber",
)
GUTTED = _words("dressed perattu vide", "gutted schlacht eviscer rensad urtagen ausgenommen")
SEX = _words("sex sexe kon sukupuoli gender", "geschlecht")
MATURITY = _words("mat", "matur mogna mogen reife kypsy gonadsta")
RAISING = _words(
    "rf raise raised multiplier",
    "raising samplingweight raisef expansion uppraknin hochrechn korotus elevation subfactor",
)
SUBSAMPLE = _words("sub", "subsampl delprov osanayte unterprobe stichprobe echantillon")
FACTOR = _words("fraction proportion percent share ratio andel anteil osuus", "factor faktor facteur kerroin")
SPECIES = _words(
    "sp spp spc spec spcode spname taxon taxa art arten artnamn artkod artname laji kalalaji esp",
    "species espece fiskart fischart commonname scientificname",
)
GEAR = _words("gr method metod methode menetelma engin nettype nattyp netztyp", "gear redskap pyydys gerat")
LAKE = _words(
    "lac see sjo jarvi vatten water wbic dow pond reservoir river stream loch etang wby "
    "eau teich weiher jarven lampi tjarn",
    "lake waterbody gewasser sjonamn seename jarvi vesisto",
)
FISH_ID = _words(
    "id tag pit specimen individual individ ind individu serial yksilo lopnr lopnummer",
    "fishid fishnum fishno fisknr fisknummer individn",
)
# What is recorded of where, when and how. Fish may well differ by these, and are pooled on purpose.
CIRCUMSTANCE = _words(
    "net nets nat netz filet verkko site set haul tow trap pass run sam eff op panel lift sample prov area zone "
    "plats paikka ort lieu time month week day season vecka dag manad monat mois jour kuukausi lat lon long "
    "crew observer reader project prj event catch depth djup tiefe syvyys",
    "station mesh mask masch maille solmu sektion section transect effort anstrang temp tmp profondeur position "
    "latitud longitud habitat netid siteid sampleid",
)
# What is recorded of a fish, and goes with its length.
TRAIT = _words(
    "sex sexe kon mat k wr sd class group bin psd note notes sukupuoli stage stade gear",
    "geschlecht gender matur mogna reife kypsy stadium gonad condition comment remark kommentar bemerk "
    "anmark huom radius otolit girth height width",
)

TOTAL_ROWS = frozenset(
    "total totals grandtotal subtotal sum mean average summa totalt medel summe gesamt insgesamt mittelwert "
    "yhteensa yht keskiarvo totaux somme moyenne".split()
)
# These could be a site or a sex too, so they count only at the foot of a table.
STATISTICS = _words(
    "min max minimum maximum median mode range n count sd se sem cv std stdev stddev stdav stabw ka variance "
    "deviation ecart mediaani mediane keskihajonta standardavvikelse standardabweichung antal anzahl"
)
TRAIT_VALUES = frozenset(
    "m f u j i male female unknown juvenile juv adult immature mature yoy hane hona koiras naaras w "
    "mannlich weiblich femelle y n yes no ja nej nein oui non true false".split()
)
SEXES = dict.fromkeys(
    "f female females fem ♀ hona honor ho naaras naaraat n w weiblich weibchen femelle femelles".split(),
    "female",
)
SEXES |= dict.fromkeys("m male males ♂ hane hanar ha koiras koiraat k mannlich mannchen".split(), "male")
YES_OR_NO = dict.fromkeys("y yes true ja oui kylla".split(), True) | dict.fromkeys(
    "n no false nej nein non ei".split(), False
)
IS_MATURE = (
    YES_OR_NO
    | dict.fromkeys(
        (
            "m mat mature adult ripe gravid running spawning spent green "
            "mogen konsmogen kypsa sukukypsa reif laichreif geschlechtsreif adulte"
        ).split(),
        True,
    )
    | dict.fromkeys("i im imm immature j juv juvenile virgin omogen juvenil epakypsa unreif".split(), False)
)
NEGATIONS = ("not", "non", "pas", "ej", "inte", "icke", "ei", "nicht")
# The month that a season's name is taken for.
SEASONS = {
    name: month
    for month, names in {
        2: "winter vinter talvi hiver",
        4: "spring var kevat fruhling fruhjahr printemps",
        7: "summer sommar kesa sommer ete",
        10: "autumn fall host syksy herbst automne",
    }.items()
    for name in names.split()
}
# Fish that have no record in `engine.species`. They too show that a column is of species.
OTHER_FISH = frozenset(
    "roach bream ruffe rudd tench sauger pumpkinseed rockbass whiteperch whitesucker cisco whitefish burbot "
    "trout laketrout browntrout smelt bleak carp eel pks "
    "mort braxen brax gers gars sarv sutare sik sikloja bjorkna bjor nors loja oring "
    "sarki lahna kiiski siika muikku salakka sorva kuore taimen "
    "rotauge plotze brachse blei kaulbarsch schleie rotfeder karpfen forelle aal "
    "gardon breme tanche rotengle ablette carpe truite gremille "
    "rutilusrutilus abramisbrama gymnocephaluscernua".split()
)
FISH_NAMES = OTHER_FISH.union(
    catalogue.SHARED_NAMES, *(each.spellings for each in catalogue.SPECIES.values())
)
# The first letters of each month, as spreadsheets write them.
MONTHS = (
    "jan tammi", "feb fev helmi", "mar mrz maalis", "apr avr huhti", "may maj mai touko", "jun juin kesa",
    "jul juil heina", "aug aou elo", "sep syys", "oct okt loka", "nov marras", "dec dez joulu",
)  # fmt: skip
