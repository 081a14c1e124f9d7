"""Headers and status words in other languages, each under the English word that the vocabulary knows."""

import re
import unicodedata

# German, French, Spanish and Portuguese, without accents.
_WORDS = {
    "time": "zeit zeiten laufzeit betriebszeit standzeit dauer betriebsdauer prufdauer temps duree tiempo tiempos "
    "duracion tempo tempos duracao",
    "life": "lebensdauer laufleistung vie vida",
    "age": "alter edad idade",
    "mileage": "kilometerstand kilometrage kilometraje quilometragem",
    "hours": "stunden betriebsstunden laufstunden heures horas",
    "minutes": "minuten minutos",
    "seconds": "sekunden secondes segundos",
    "days": "tage jours dias",
    "day": "jour dia",
    "weeks": "wochen semaines semanas",
    "week": "woche semaine semana",
    "months": "monate mois meses",
    "month": "monat mes",
    "years": "jahre annees ans anos",
    "year": "jahr annee ano",
    "cycles": "zyklen lastwechsel lastspiele schwingspiele schaltspiele lastspielzahl schwingspielzahl ciclos",
    "failure time": "ausfallzeit ausfallzeiten ausfallzeitpunkt",
    "failure date": "ausfalldatum",
    "installed date": "inbetriebnahme einbaudatum",
    "installed": "einbau eingebaut installe installee instalacion instalado instalacao",
    "removed": "ausbau ausgebaut depose retrait retirado retirada remocao",
    "removed date": "ausbaudatum",
    "sold date": "verkaufsdatum lieferdatum kaufdatum",
    "returns": "reklamation reklamationen rucklaufer retouren retour retours devolucion devoluciones devolucao "
    "devolucoes reclamation reclamations reclamacion reclamaciones",
    "warranty": "garantie gewahrleistung garantia",
    "downtime": "stillstand stillstandszeit ausfalldauer reparaturzeit reparaturdauer arret parada paro inactividad",
    "repair": "reparatur reparation reparacion reparo",
    "operation": "betrieb fonctionnement operacion operacao funcionamiento",
    "tested": "gepruft gepruefte geprufte getestet testes essayes ensayados probados testados ensaiados",
    "cumulative": "kumuliert kumulierte kumulativ cumul cumule cumules acumulado acumulados acumuladas",
    "machine": "maschine anlage gerat equipement maquina equipo equipamento",
    "vehicle": "fahrzeug vehicule vehiculo veiculo frota",
    "reason": "grund ausbaugrund motif raison motivo razon",
    "last": "letzte letzter letztes zuletzt dernier derniere ultimo ultima",
    "inspection": "prufung inspektion kontrolle controle inspeccion inspecao",
    "date": "datum fecha data",
    "status": "statut estatus",
    "state": "zustand etat estado situacao situacion",
    "result": "befund ergebnis resultat resultado",
    "type": "typ tipo",
    "event": "ereignis evenement evento",
    "mode": "ausfallart fehlerart fehlerbild ausfallursache ursache modo causa",
    "failed": "ausfall ausgefallen defekt panne defaillance defaillant falla fallo fallado averia falha falhou",
    "failures": "fehler ausfalle ausfaelle pannes defaillances fallas fallos falhas",
    "censored": "zensiert censuree censures censurado censurados",
    "censor": "zensur zensierung censure censura",
    "suspended": (
        "suspendiert durchlaufer suspendu suspendus suspendido suspendidos suspenso suspensos suspensao suspensoes"
    ),
    "survivors": "uberlebende survivants supervivientes sobrevivientes sobreviventes",
    "count": (
        "anzahl menge stuckzahl stuck haufigkeit quantite effectif cantidad frecuencia quantidade qtd qtde frequencia"
    ),
    "number": "nombre numero nummer",
    "lower": "untere untergrenze von beginn inferieure inferieur inferior debut desde inicio",
    "upper": "obere obergrenze bis ende superieure superieur superior fin hasta ate fim",
    "bound": "grenze borne limite",
    "entry": "eintritt eintrittsalter entree entrada",
    "shipped": "geliefert ausgeliefert verkauft produziert verkaufe absatz "
    "expedies livres vendus ventes vente enviados "
    "vendidos ventas venta vendas venda",
    "temperature": "temperatur temperatura",
    "stress": "spannung belastung kraft druck charge contrainte pression carga presion pressao tensao esfuerzo voltaje",
    "group": "gruppe lieferant hersteller groupe fournisseur grupo proveedor fornecedor lote",
    "part": "teil bauteil probe prufling piece echantillon eprouvette pieza muestra peca amostra",
    "serial": "seriennummer serie",
    "comment": "bemerkung kommentar commentaire remarque comentario observaciones observacao",
    "of": "de du des da do del la le en em zum der",
}
_ENGLISH = {word: english for english, words in reversed(_WORDS.items()) for word in words.split()}

# Simplified, then traditional where it differs. Chinese has no spaces, so these are found inside longer headers.
CHINESE = {
    word: english
    for english, words in {
        "time": "时间 時間 时长",
        "life": "寿命 壽命",
        "hours": "小时 小時",
        "minutes": "分钟 分鐘",
        "days": "天数 天",
        "months": "月数",
        "cycles": "循环次数 循环 循環 周次",
        "km": "公里",
        "mileage": "里程",
        "status": "状态 狀態",
        "result": "结果 結果 类型",
        "mode": "失效模式 故障模式 模式 原因",
        "failed": "失效 故障",
        "failures": "失效数 故障数",
        "censored": "删失 截尾 刪失 設限",
        "count": "数量 數量 个数 频数 台数",
        "lower": "下限 开始",
        "upper": "上限 结束",
        "date": "日期",
        "serial": "序号 编号 序號 編號",
        "temperature": "温度 溫度",
        "stress": "应力 电压 载荷",
        "group": "组别 批次 供应商",
        "comment": "备注",
        "shipped": "销量 出货 发货",
    }.items()
    for word in words.split()
}
_CHINESE_WORD = re.compile("|".join(sorted(CHINESE, key=len, reverse=True)))

# Without accents or spaces.
STATUS_WORDS = {
    "failed": "ausfall ausgefallen defekt bruch gebrochen panne enpanne defaillance defaillant defaillante rupture "
    "casse rompu echec nio "
    "falla fallo fallado fallida fallido averia averiado roto falha falhou falhado quebrado 失效 故障 损坏",
    "suspended": "zensiert suspendiert durchlaufer intakt inbetrieb lauft lauftnoch keinausfall nichtausgefallen "
    "ohneschaden uberlebt censure censuree suspendu suspendue enservice enmarche survivant censurado censurada censura "
    "suspendido suspendida enservicio funcionando operando sinfalla sinfallo suspenso suspensa suspensao emoperacao "
    "io inordnung bestanden conforme aprobado aprovado "
    "emservico semfalha naofalhou 删失 右删失 截尾 刪失 未失效 未故障 正常 运行中 悬置 中止",
}
TRUTHS = dict.fromkeys(("ja", "wahr", "oui", "vrai", "sí", "si", "verdadero", "sim", "verdadeiro", "是"), True)
TRUTHS |= dict.fromkeys(("nein", "falsch", "non", "faux", "falso", "não", "nao", "否"), False)


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))


def in_english(word: str) -> list[str]:
    """The English for a lower-case word, or the word itself."""
    if chinese_words := _CHINESE_WORD.findall(word):
        negated = ["not"] if "未" in word else []
        return negated + [CHINESE[part] for part in chinese_words]
    return _ENGLISH.get(without_accents(word), word).split()


# Each month's names in English and in the languages above. Three letters or more of one are enough.
MONTHS = (
    "january januar janner janvier enero janeiro",
    "february februar fevrier febrero fevereiro",
    "march marz maerz mrz mars marzo marco",
    "april avril abril",
    "may mai mayo maio",
    "june juni juin junio junho",
    "july juli juillet julio julho",
    "august aout agosto",
    "september septembre septiembre setiembre setembro",
    "october oktober octobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro",
)
_MONTH_OF = {
    name[:length]: month
    for month, names in enumerate(MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}


def month_named(word: str) -> int | None:
    """From 1 to 12, for a lower-case word."""
    return _MONTH_OF.get(without_accents(word))
