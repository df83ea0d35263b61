"""The usual names of columns, in English, German, French, Dutch and Spanish, and as SAP and Maximo export them."""

import re
import unicodedata
from functools import lru_cache

_UNITS = {
    "hours": "h hr hrs hour hours std stunden heures uur uren horas betriebsstunden laufstunden draaiuren "
    "bedrijfsuren betriebsstundenzahler urenstand horometro",
    "days": "d day days tage tagen jours dagen dias betriebstage",
    "weeks": "wk wks weeks wochen semaines weken semanas",
    "months": "mo months monate monaten mois maanden meses",
    "years": "y yr yrs years jahre jahren ans annees jaar jaren anos",
    "minutes": "min mins minutes minuten minutos",
    "seconds": "sec secs seconds",
    "cycles": "cycles zyklen lastwechsel schaltspiele cycli ciclos",
    "kilocycles": "kcycles kilocycles",
    "km": "km kms kilometers kilometres kilometer kilometros kilometerstand kilometrage kilometraje",
    "miles": "mi miles millas",
    "starts": "starts",
    "landings": "landings",
    "revolutions": "revs revolutions",
}
UNITS = {word: unit for unit, words in _UNITS.items() for word in words.split()}

# Where a header has several ranks, a bar parts the better names from the worse. Besides the roles there are senses
# that the rest of the table must settle: `usage` is an age or a meter, `from` and `to` are bounds, ages or dates.
_NAMES = {
    "age": """age ages life lives lifetime lifetimes lifelength servicelife ttf tbf timetofailure timetoevent
        ageatfailure ageatremoval ageatevent ageatend currentage partage componentage failureage failuretime
        failuretimes survivaltime timebetweenfailures timeinservice timetofs stateendtime timetofailureorsuspension
        tofailure exitage tsn tsi observedtime followup futime alter lebensdauer standzeit ausfallalter dureedevie
        levensduur leeftijd standtijd edad vida vidautil tiempohastafalla tiempohastaelfallo upper upperbound
        upperlimit upperage ageupper right xr intervalend obergrenze bornesuperieure bovengrens limitesuperior""",
    "usage": """time times t x duration durations runtime runningtime operatingtime servicetime operating running run
        service inservice op operation usage distance mileage flight engine machine total elapsed elapsedtime sincenew
        timesincenew betriebsstunden betriebszeit betriebsdauer betriebstage laufzeit laufstunden laufleistung zeit
        dauer duree temps defonctionnement deservice demarche tempsdefonctionnement kilometrage draaiuren bedrijfsuren
        looptijd tijd duur tiempo duracion deoperacion deservicio defuncionamiento deuso kilometraje""",
    "meter": """meter meterreading reading hourmeter hoursmeter odometer odo counter counterreading smu smr cumulative
        cumulativetime runningmeter totalcounterreading zahlerstand zaehlerstand betriebsstundenzahler kilometerstand
        compteur releve relevecompteur tellerstand meterstand urenstand contador horometro odometro lectura""",
    "entry_age": """entry entryage entrytime ageatentry ageentry truncation lefttruncation truncationage truncated tl
        lefttruncated observedfrom observationstart startage ageatstart entrydate eintritt eintrittsalter agedentree
        ageatstartofobservation ageatobservationstart
        entree instapleeftijd entrada edaddeentrada""",
    "last_ok_age": """lastok lastokage lastgood lastgoodage lastinspected lastinspection lastseenok lastseenworking
        previousinspection lastokdate""",
    "lower": """lower lowerbound lowerlimit lowerage agelower left xl intervalstart untergrenze borneinferieure
        ondergrens limiteinferior""",
    "from": """start starttime startdate datestarted started begin from fromdate datefrom von beginn startdatum debut
        datedebut datededebut van begindatum inicio fechainicio fechadeinicio desde""",
    "to": """end endtime enddate dateended ended stop stoptime stopdate endage exit finish finishdate to todate dateto
        bis ende enddatum fin datefin datedefin tot einde einddatum fechafin fechadefin hasta""",
    "installed": """installed install installation installdate installeddate installationdate dateinstalled installedon
        installedat dateofinstallation fitted datefitted fitdate fitteddate fittedon commissioned commissioningdate
        inservice inservicedate dateinservice inservicesince datein startupdate einbau einbaudatum eingebaut
        eingebautam inbetriebnahme pose datedepose datepose dateinstallation datedinstallation installele miseenservice
        datedemiseenservice montage geinstalleerd geplaatst installatie installatiedatum inbouw inbouwdatum instalado
        instalacion fechainstalacion fechadeinstalacion montaje""",
    "removed": """removed removal removaldate removeddate removedate dateremoved removedon removedat dateofremoval
        replaced replacedon replaceddate datereplaced replacementdate retired retirementdate decommissioned
        outofservice dateout ausbau ausbaudatum ausgebaut ausgebautam depose datededepose deposele retrait
        datederetrait demontage verwijderd verwijderdatum uitbouw uitbouwdatum vervangen retirado retiro retirada
        fecharetiro fechaderetiro fechaderetirada desmontaje""",
    "renewed": """lastreplaced lastreplacement lastreplacementdate lastreplaceddate datelastreplaced lastchanged
        lastchange lastchangedate lastrenewed lastrenewal letzterwechsel letzteraustausch dernierremplacement""",
    "failed_on": """failed failure failuredate faildate faileddate datefailed failedon failedat dateoffailure
        ausfalldatum ausgefallenam datedepanne datededefaillance storingsdatum fechadefalla fechadefallo
        fechadeaveria""",
    "date": """date eventdate dateofevent datetime timestamp eventtime when day datum ereignisdatum zeitpunkt fecha
        fechadelevento dateevenement dateintervention datedintervention maintenancedate servicedate workdate wodate
        workorderdate | malfunctstart malfunctionstart malfstart ausvn storungsbeginn | actualfinish actualfinishdate
        actfinish actfinishdate completed completeddate completiondate datecompleted completedon getri istende |
        actualstart actstart actualstartdate gstri iststart iststarttermin | notifdate notificationdate qmdat
        meldungsdatum reportdate reporteddate datereported reported meldingsdatum | basstartdate bscstartdate
        basicstartdate basicstart bscstart gstrp eckstarttermin eckstart orderdate | basicfindate basicfinishdate
        createdon created createddate erdat schedstart targstartdate closeddate statusdate""",
    "state": """event events eventtype typeofevent state outcome fs fors sf statefors failed failure fail failures
        isfailed isfailure hasfailed failedflag failureflag failureindicator eventobserved observed eventindicator
        delta dead died broken uncensored notcensored failuresuspension failureorsuspension failedsuspended
        censoringtype censortype ereignis ereignisart zustand ausfall ausgefallen evenement etat panne defaillance
        defaillant gebeurtenis toestand gefaald storing evento tipodeevento estado falla fallo averia | worktype wotype
        workordertype ordertype pmtype maintenancetype mainttype jobtype auart auftragsart typedordre typedintervention
        typeintervention ordersoort werksoort soortwerk clasedeorden tipodeorden tipodemantenimiento | notifictntype
        notificationtype notiftype qmart meldungsart | breakdown msaus action activity activitytype aktion massnahme
        intervention actie accion | status statut estatus result condition endstate removalreason reasonforremoval
        removaltype ausbaugrund | type typ art soort tipo kind category e reason grund motif reden motivo""",
    "censored": """censored iscensored censoredflag rightcensored c suspended issuspended suspension survived survivor
        alive running stillrunning isrunning inservice working ok active notfailed zensiert censure gecensureerd
        censurado suspendido""",
    "censor": """censor cens censoring censorflag censoringindicator censorindicator censorcode zensur zensierung
        censura""",
    "count": """count counts qty quantity freq frequency n units numberofunits noofunits numunits nunits unitcount
        numberinstate numberofitems numberofparts howmany multiplicity
        anzahl menge stuck stuckzahl haufigkeit quantite qte effectif
        nb aantal cantidad frecuencia unidades | number num nombre weight weights""",
    "cause": """cause causes failurecause causeoffailure failuremode mode modeoffailure causecode rootcause ursache
        ausfallursache ausfallart fehlerart ursachencode modededefaillance causededefaillance oorzaak faalwijze causa
        mododefalla mododefallo | failurecode failuretype failurereason mechanism | problemcode damagecode damage
        schadensbild | reason removalreason reasonforremoval grund ausbaugrund motif reden motivo""",
    "asset": """asset assetid assetnum assetno assetnumber assettag equipment equipmentid equipmentno equipmentnumber
        equnr equip equipid equipmentnr equipmentnummer anlage anlagennummer equipement actif activo equipo | machine
        machineid unit unitid unitno unitnumber tag tagno tagnumber engine engineid vehicle vehicleid pump pumpid truck
        aircraft turbine motor system systemid device deviceid assetname equipmentname maschine gerat pumpe aggregat
        fahrzeug pompe pomp apparaat installatie object objekt maquina bomba unidad | functionalloc functionallocation
        funcloc floc tplnr technplatz technischerplatz postetechnique functieplaats ubicaciontecnica | serial serialno
        serialnumber serialnum sn seriennummer | id itemid partid name | location""",
    "component": """component components comp componentname componenttype part partname parttype objectpart
        maintainableitem komponente bauteil teil objektteil composant piece organe onderdeel componente pieza |
        subsystem assembly baugruppe partnumber partno subset subsetid""",
    "failures": """failures failed failure fails numberfailed nofailed numfailed nfailed nfailures numberoffailures
        nooffailures failurecount unitsfailed failedunits qtyfailed failuretime failuretimes failureage failureages
        timetofailure ausfalle pannes defaillances storingen fallas fallos""",
    "suspensions": """suspensions suspended suspension censored rightcensored withdrawn withdrawals numbersuspended
        numbercensored nosuspended numsuspended nsuspended ncensored numberofsuspensions noofsuspensions
        suspensioncount unitssuspended qtysuspended suspensiontime suspensiontimes suspensionage suspensionages
        censoredtimes timetosuspension zensiert suspensiones | survivors survived surviving unfailed notfailed
        running""",
    "unit": "unit units uom unitofmeasure timeunit ageunit meterunit measureunitid einheit unite eenheid unidad",
    "order": """wonum wo workorder workorderno workordernumber order orderno ordernumber aufnr notification qmnum
        auftrag meldung werkorder ordre orden worktype wotype ordertype pmtype notifictntype auftragsart woid
        workorderid orderid wono wonumber""",
    "order_id": """wonum wo woid wono wonumber workorder workorderid workorderno workordernumber order orderid orderno
        ordernumber aufnr auftrag auftragsnummer werkorder ordre orden job jobid jobno jobnumber jobcard ticket ticketid
        ticketno | notification qmnum meldung""",
    "description": """description shorttext wodescription workorderdescription orderdescription jobdescription
        workdescription text kurztext beschreibung ktext qmtxt omschrijving descripcion libelle workdone workperformed
        task | longdescription longtext details summary comment comments note notes remark remarks bemerkung bemerkungen
        commentaire opmerking observaciones""",
    "status": """systemstatus sysstatus wostatus workorderstatus orderstatus jobstatus auftragsstatus | status statut
        estado estatus | userstatus done completed complete closed erledigt cancelled canceled""",
    "cost": """cost costs totalcost totalcosts actualcost actualcosts totalactualcost totalactualcosts totactcosts
        totalactcosts acttotalcost kosten istkosten gesamtkosten cout couttotal coste costo costetotal costototal""",
    "shape": "shape weibullshape beta β",
    "scale": "scale weibullscale eta η characteristiclife",
    "preventive_cost": """preventivecost preventativecost plannedcost pmcost preventivereplacementcost
        plannedreplacementcost replacementcost cp | preventive""",
    "failure_cost": "failurecost correctivecost unplannedcost breakdowncost cmcost cf",
}
_PLANNED = re.compile(
    "prevent(?:at)?ive|planned|scheduled|pm|ppm|routine|proactive|geplant|praventiv|vorbeugend|preventif|planifie|gepland"
    "|preventief|preventivo|programado"
)
_BESIDE_PLANNED = frozenset(
    ["is", "was", "flag", "work", "job", "order", "maintenance", "replacement", "removal", "yn", "y", "n", "wo"]
)
_MONEY = frozenset(["eur", "euro", "usd", "gbp", "chf", "aud", "cad", "in"])
FAILURE_FLAGS = re.compile(
    "fail|event|observed|delta|dead|died|broken|censored|breakdown|msaus|ausf|ausgef|panne|faal|storing|fall|averia"
)
_SENSES: dict[str, dict[str, int]] = {}
for _sense, _ranks in _NAMES.items():
    for _rank, _names in enumerate(_ranks.split("|")):
        for _name in _names.split():
            _SENSES.setdefault(_name, {})[_sense] = _rank
_WITH_UNITS = {
    "age",
    "usage",
    "meter",
    "entry_age",
    "last_ok_age",
    "lower",
    "from",
    "to",
    "failures",
    "suspensions",
    "scale",
}
TIMES = {"failed_on", "age", "usage", "meter", "lower", "from", "to", "installed", "removed", "date"}
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")


def tokens(text: str) -> list[str]:
    """The words of a text, without letter case or accents."""
    letters = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold())
    return re.findall(r"[^\W_]+", "".join(letter for letter in letters if not unicodedata.combining(letter)))


def squashed(text: str) -> str:
    return "".join(tokens(text))


def unit_of(header: str) -> str | None:
    """The unit that a header names, if it is a plain one and not, say, thousands of hours."""
    words = tokens(header)
    if any(word.isdigit() or word.startswith("thousand") for word in words):
        return None
    return next((UNITS[word] for word in reversed(words) if word in UNITS), None)


def marks_planned_work(header: str) -> bool:
    """Whether yes, under this header, means that the work was planned."""
    words = [word for word in tokens(_BRACKETS.sub(" ", header[:80])) if word not in _BESIDE_PLANNED]
    return len(words) == 1 and bool(_PLANNED.fullmatch(words[0].removeprefix("is")))


@lru_cache(4096)
def _senses(header: str) -> dict[str, int]:
    bare = _BRACKETS.sub(" ", header)
    words = tokens(bare)
    if marks_planned_work(header):
        return _SENSES.get("".join(words), {}) | {"state": 2}
    for name in (squashed(header), "".join(words), "".join(word for word in words if word not in _MONEY)):
        if found := _SENSES.get(name):
            return found
    if "".join(words).endswith(("description", "shorttext")):
        return {"description": 2}
    rest = [word for word in words if word not in UNITS]
    if len(rest) == len(words):
        return {}
    if not rest:
        return {"usage": 0}
    for name in ("".join(rest), "".join(word for word in rest if word not in ("in", "en", "at", "of"))):
        if found := {sense: 0 for sense in _SENSES.get(name, ()) if sense in _WITH_UNITS}:
            return found | ({"age": 0} if name == "failure" else {})
    if rest[-2:] in (["at", "failure"], ["at", "removal"]) and "usage" in _SENSES.get("".join(rest[:-2]), ()):
        return {"usage": 0}
    return {"age": 0} if rest[-1] in ("failure", "removal") and rest[0] in ("at", "to", "failure") else {}


def senses(header: str) -> dict[str, int]:
    """What a header may mean, each with its rank: 0 is the best."""
    return _senses(header) if len(header) <= 80 else {}
