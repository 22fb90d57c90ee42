"""The words by which titles tell what a row, a column or a block of cells holds.

They are English, German, French, Spanish and Portuguese, in lower case and without accents.
"""

import re
import unicodedata
from functools import lru_cache

_UNITS = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_LONGEST_TITLE = 120


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


SUPPLY = _words(
    "supply supplies available availability avail stock stocks inventory output production "
    "angebot vorrat bestand verfugbar produktion liefermenge offre offres disponible disponibles "
    "disponibilite disponibilites oferta ofertas disponibilidad suministro existencias produccion "
    "disponivel disponibilidade estoque producao fornecimento"
)
DEMAND = _words(
    "demand demands requirement requirements required need needs needed order orders consumption "
    "bedarf bedarfe nachfrage demande demandes besoin besoins demanda demandas requerimiento "
    "requerimientos requerido necesidad pedido pedidos procura necessidade necessidades"
)
CAPACITY = _words(
    "capacity capacities cap limit limits kapazitat kapazitaten kapazitaet obergrenze capacite "
    "capacites limite limites capacidad capacidades capacidade"
)
UPPER = _words("max maximum maximal maximale maximo maxima upper")
LOWER = _words("min minimum minimal minimale minimo minima lower untergrenze mindestmenge")
COST = _words(
    "cost costs toll tolls fee fees kosten stuckkosten transportkosten frachtkosten einheitskosten "
    "cout couts costo costos coste costes custo custos"
)
RATE = _words(
    "rate rates price prices tariff tariffs freight preis preise fracht tarif tarifs prix tarifa "
    "tarifas precio precios flete fletes preco precos frete fretes dollars euros usd eur gbp"
)
DISTANCE = _words(
    "distance distances miles mileage km kilometres kilometers time times days hours minutes "
    "entfernung entfernungen distanz zeit zeiten temps duree distancia distancias tiempo tiempos "
    "tempo tempos"
)
PROFIT = _words(
    "profit profits revenue revenues margin margins contribution contributions benefit benefits "
    "earnings payoff payoffs gewinn gewinne deckungsbeitrag deckungsbeitrage erlos erlose benefice "
    "benefices marge marges beneficio beneficios ganancia ganancias utilidad utilidades margen "
    "lucro lucros margem receita"
)
MERIT = _words(
    "score scores rating ratings preference preferences satisfaction efficiency productivity gain "
    "gains sales return returns income savings yield value utility"
)
"""Words for numbers that may be better when they are higher."""
MAXIMISE = _words(
    "maximise maximize maximised maximized maximises maximizes "
    "maximising maximizing maximisation maximization maximiere maximieren "
    "maximierung maximiser maximisez maximizar maximizacion maximizacao"
)
MINIMISE = _words(
    "minimise minimize minimised minimized minimises minimizes "
    "minimising minimizing minimisation minimization minimiere minimieren "
    "minimierung minimiser minimisez minimizar minimizacion minimizacao"
)
FIXED = _words("fixed setup opening fixkosten fixe fixes fijo fijos fixo fixos")
RENT = _words("rent rents lease overhead overheads miete loyer alquiler aluguel")
PERIOD = _words("annual yearly monthly weekly daily year month week day")
PLAN = _words(
    "plan shipment shipments shipped flow flows quantity quantities qty allocation allocations "
    "solution decision decisions variables sent delivered menge mengen transportplan losung "
    "quantite quantites expeditions envio envios enviado cantidad cantidades solucion quantidade "
    "quantidades plano solucao"
)
TOTAL = _words(
    "total totals subtotal subtotals sum sums average mean shipped received sent delivered used "
    "unused slack surplus assigned inflow outflow lhs check summe gesamt somme totaux suma totales "
    "enviado recibido soma totais recebido"
)
ASSIGNMENT = _words(
    "assignment assignments assign worker workers job jobs task tasks machine machines crew crews "
    "employee employees person staff operator operators driver drivers swimmer zuordnung arbeiter "
    "mitarbeiter aufgabe maschine affectation ouvrier tache taches asignacion trabajador operario "
    "tarea tareas maquina atribuicao designacao trabalhador tarefa tarefas"
)
TRANSPORT = _words(
    "transport transportation shipping freight plant plants factory factories warehouse warehouses "
    "origin origins source sources destination destinations from depot customer customers store "
    "werk lager usine entrepot planta fabrica almacen origen origem destino transporte"
)


def _fold(text: str) -> str:
    """Return text in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(each for each in letters if not unicodedata.combining(each))


def has_units(title: str) -> bool:
    return _UNITS.search(title) is not None


@lru_cache(maxsize=4096)
def title_key(title: str) -> str:
    """Return a title as one word, without its units.

    >>> title_key("Coût unitaire (€/t)"), title_key("u_ij")
    ('coutunitaire', 'uij')
    """
    return re.sub(r"[\W_]+", "", _fold(_UNITS.sub("", title[:_LONGEST_TITLE])))


@lru_cache(maxsize=4096)
def words_in(title: str, with_units: bool = False) -> frozenset[str]:
    """Return the words of a title that have two letters or more."""
    text = title[:_LONGEST_TITLE] if with_units else _UNITS.sub(" ", title[:_LONGEST_TITLE])
    return frozenset(re.findall(r"[^\W\d_]{2,}", _fold(text)))


def name_key(name: str) -> str:
    """Return what is left of a name if case, spaces and a final full stop do not count."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
