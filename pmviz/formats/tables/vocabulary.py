"""What the columns of event tables are usually called, in the main languages and in Jira, ServiceNow, SAP and web logs.

Each is a regular expression for a name in lower case, without accents, spaces and punctuation.
"""

_ID = (
    "ids?|key|no|nr|num|number|nummer|numero|n|code|codigo|cod|ref|reference|identifier|identifiant|uuid|guid"
    "|номер|ид|код|编号|号|号码|番号|번호"
)
_OF = "de|du|del|do|da|di|della|van|of"
_STATUS = "status|state|stage|zustand|statut|etat|estado|situacao|stato|статус|状态|ステータス|状態|상태"
_NEW = "new|to|neuer?|neu|nieuwe?|nouveau|nouvel|nuevo|novo|nova|nuovo|новый|新"


def _id_of(things: str) -> str:
    return f"({things})s?({_ID})?|({_ID})({_OF})?({things})"


# These names say "case", the surest first. Such a column is the case whatever its values are.
CASE = (
    "caseconceptname",
    "case(id|key|identifier)",
    "case(name|no|nr|number)?",
    "trace(id)?|processinstance(id|key)?|procinstid",
    _id_of("case|fall|zaak|casus|cas|caso|sprawa|arende|vaka|кейс[а]?|случа[йя]|案例|案件|ケース|케이스|사례|timeline"),
)
BARE_ID = "id|key|number|chave|clave|schlussel"
# These name the thing that a process handles. Such a column is the case only if its values recur.
CASE_OBJECT = (
    _id_of(
        "(sales|purchase|work|production)?order|po|ticket|issue|incident|problem|change|claim|invoice|application|request"
        "|session|visit|journey|encounter|admission|hadm|stay|episode|loan|shipment|parcel|complaint|call|job|run|dagrun"
        "|workflow|process|instance|correlation|transaction|document|opportunity|lead|booking|contract|batch|lot|pullrequest"
        "|bug|serial|trip"
        "|auftrag|bestell(ung)?|vorgang|antrag|rechnung|beleg|aanvraag|melding|bestelling|factuur|commande|dossier|demande"
        "|facture|pedido|orden|solicitud|expediente|factura|incidencia|chamado|processo|protocolo|ordine|pratica|richiesta"
        "|заказа?|заявк[аи]|обращени[ея]|订单|工单|注文|受注|주문"
    )
    + f"|{BARE_ID}|documentkey|objectid|vbeln|ebeln|belnr|aufnr|banfn|qmnum"
)
ADDRESS = "(client|remote|source)?(ip|addr)(address|adresse?|адрес|地址)?|(adresse|direccion|endereco|indirizzo)ip"
_FULL_NAME = (
    f"(nombre|nome|nom)complet[oe]?(({_OF}|del+)?(usuario|utente|utilisateur|utilizador))?|fullname|vollstandigername"
    "|volledigenaam|полноеимя(пользователя)?|用户全名|ユーザフルネーム"
)
# These name the person whom a process is about, who may also be the one who does the work.
CASE_PARTY = (
    _id_of(
        "(patient|customer|client)(name)?|subject|user(full|pseudo)?(name)?|visitor|student|learner|applicant|candidate|member|account|player"
        "|person|kunden?|klant|cliente|paciente|paziente|usuario|utilisateur|клиента?|пациента?|用户|客户|患者|顧客|고객"
    )
    + f"|{ADDRESS}|{_FULL_NAME}"
)
# These people never do the work, so such a column keeps one value throughout a case.
SERVED_PARTY = _id_of("(patient|customer)(name)?|kunden?|klant|paciente|paziente|пациента?|客户|患者|顧客|고객")
# These do the work in most tables. They are the case only where nothing else can be.
EQUIPMENT = _id_of("machine|device|vehicle|equipment|sensor|asset")
SOME_ID = f".*({_ID.replace('|n|', '|')})|(id|nr|no|num|cod)({_OF})?.+"
# Within each of these, ids start again: Airflow's DAGs, a simulation's runs, and SAP's clients and kinds of object.
SCOPE = "dag(id)?|replication(id|no|number)?|run(no|number)|mandt|objectclas"
# These say who did the work or what it was worth, so they are neither a case nor an activity.
NEITHER = (
    ".*(resource|employee|agent|doctor|nurse|operator|assignee|assignedto|owner|auth?ore?|auteur|reporter|creator|worker|clerk"
    "|technician|tecnico|techniker|technicien|monteur|atendente|operador|agente|сотрудник|ответственный"
    "|role|group|team|department|machine|mitarbeiter|bearbeiter|benutzer|medewerker|ressource|recurso|responsa[bv]le?"
    "|исполнитель|担当者?|操作人|amount|price|costs?|quantity|betrag|duration|(?<!ac)count|priority|provider"
    "|country|city|ciudad|cidade|ville|stadt)(id|name|s)?"
    "|.+by|org.*|ernam|usnam|username|who|mandt|mandant"
)

# These name the activity, the surest first. The first three rows count whatever the values are.
ACTIVITY = (
    "conceptname",
    "activity(name)?",
    "activity(en|de|label|type)|actname|(aktivitat|aktivitaet|activiteit|activite|actividad|atividade|attivita|aktivitet"
    "|aktywnosc|aktivite|активность|活动|アクティビティ|활동)(name|naam|名|名称)?|(nom|nombre|nome)(de|da)?(activite|actividad|atividade)",
    "(event|task)(name)?",
    "activityid|action|step",
    "(event|action|task|step|operation)(type|name|label|class|description|template|code|id)|operation|taskdefkey|tcode"
    "|transactioncode|verb|behaviou?r(type)?|ereignis|aktion|(prozess|arbeits)?schritt|tatigkeit|vorgangsart|gebeurtenis|actie|stap|taak"
    "|evenement|etape|tache|evento|accion|acao|azione|tarea|tarefa|etapa|paso|fase|действие|событие|операция|этап"
    "|(事件|操作|动作|步骤)(类型|名称)?|イベント|作業|工程|이벤트|작업|(process|production|workflow)step(name)?"
    f"|(nombre|nome|nom|tipo|type)({_OF}|del+)?(evento|evenement|accion|acao|azione|action|tarea|tarefa|tache)"
    "|(ereignis|aktions)(name|typ|art)|gebeurtenisnaam|(название|имя|тип)(события|действия|операции)|イベント名",
    f"({_NEW})({_STATUS})|({_STATUS})({_NEW})",
    f".*(status|state|stage|phase)(name)?|{_STATUS}",
    "(page|screen|request)?(url|uri|path|name)|page|screen|endpoint|csuristem",
)
SURE_ACTIVITY_ROWS = 3
EVENT_ID = "(activity|event|action|task|step|operation)id"
# In a history of changes, these may hold the step, or the value of any other field.
CHANGED_FIELD = "field(name|id)?|fname|what|campo|feld|champ|veld|поле"
NEW_VALUE = "tostring|tovalue|newvalue|valuenew|added|neuerwert|novovalor|nuevovalor|nouvellevaleur"
PERHAPS_ACTIVITY = f"to|para|nach|target|.*(type|kind)|{NEW_VALUE}|{CHANGED_FIELD}|method|description"
# These name the state before the event. As the activity, it would put each step at the time of the next.
_OLD = "old|prev(ious)?|prior|former|from|alter?|vorheriger|oude?|ancien|precedente?|anterior|старый|предыдущий|原|旧"
FORMER = f"({_OLD}).*({_STATUS}|value|string)|({_STATUS}|value)({_OLD})|removed"
# These values say how a step went, and not what the step was.
OUTCOME = "succe(ss(ful)?|eded)|pass(ed)?|n?ok|(upstream.)?fail(ed|ure)?|error|warning|skipped|cancell?ed|timeout"

SORTING = ("sort(ing)?(key|order|column)?", "(event)?(order|index|sequence|seq|position)|sysmodcount")
# These count the rows of a case, so they run in order without being its steps.
COUNTER = "|".join(
    [*SORTING, "n", ".*(seq(uence)?|version|revision|rev|index|idx|position|rank|line|row)(no|nr|num|number)?"]
)
LIFECYCLE = ("lifecycletransition", "lifecycle(id)?", "registrationtype|transition")
INSTANCE = ("conceptinstance|activityinstance(id)?",)
TRANSITIONS = {"schedule", "assign", "reassign", "start", "suspend", "resume", "complete", "withdraw", "ate_abort"}

# These words only say that a column holds a time. The short ones count only as whole words.
TIME_WORD = (
    "timestamp|datetime|time|stamp|date|zeitstempel|zeitpunkt|uhrzeit|uzeit|zeit|datum|tijdstip|tijd|fecha|horodatage"
    "|heure|horario|hora|orario|tarih|дата|время|时间戳|时间|日期|時間|日時|時刻|日付|タイムスタンプ|시간|시각|일시|날짜|일자"
)
SHORT_TIME_WORD = (
    f"ts|dt|tm|at|on|am|op|utc|local|day|tag|dag|dia|data|ora|hour|clock|when|epoch|unix|ms|czas|saat|{_OF}"
)
OF_THE_EVENT = "event|activity|task|step|actual|log|act|ereignis|aktivitat|evento|actividad|atividade|activite"
START = (
    "start(ed|ing)?|begin(n|ning)?|began|anfang|aanvang|debut|inicio|inicial|inizio|poczatek|начал[оа]|开始|開始|시작"
)
END = (
    "complet(e|ed|ion)|end(ed|ing|e)?|finish(ed)?|stop(ped)?|eind(e)?|fin|final|fim|fine|termino|koniec|slut"
    "|окончани[ея]|конец|结束|完成|終了|完了|종료"
)
# These are other names for a start and an end. They count only as a pair.
SPANS = (("in", "out"), ("from", "to"), ("from", "until"), ("von", "bis"), ("enter(ed)?|entry", "exit(ed)?|left"))
# These are further words for an end. They count only if the times also lie after those of the start.
CLOSING = (
    f"{END}|resol(ved|ution|ucion|ucao)|clos(ed?|ure)|done|solved|erledigt|geschlossen|abgeschlossen|gesloten|cierre"
    "|cerrado|fechamento|encerramento|conclusao|cloture|chiusura|закрыти[ея]"
)
# The transitions of XES, and the other words that tables have for them.
TRANSITION_WORDS = {
    "start": f"{START}|iniciado|gestartet|enter(ed)?|entry|in|s|b",
    "complete": f"{END}|done|finalizado|terminado|beendet|exit(ed)?|leave|out|e|c|f",
    "ate_abort": "abort(ed)?|fail(ed|ure)?|error|cancel(l?ed)?",
    "schedule": "scheduled|queued",
    "assign": "assigned",
    "suspend": "suspended|paused?",
    "resume": "resumed",
}
ZONE = ".*(zone|tz|offset)(name|id)?|fuseau(horaire)?|zonahoraria|fuso(h?orario)?"
UPDATE = "updat|modif|changed|geandert|actualiz|atualiz"
CHANGE = (
    "(sys|last)?(up|updated?|changed?|modified|created?|creation|logged|recorded|occurred)(at|on)?"
    "|geandert|erstellt|angelegt|u|er(dat|zet)|ae(dat|zet)|cpu(dt|tm)"
)
NOT_WHAT_HAPPENED = (
    "plan|schedul|due|deadline|expect|estimat|target|birth|expir|synced|faellig|fallig|soll|previs|prevu"
    "|promis|forecast|prazo|plazo|venci?m|limite|echeance|scadenza|frist|verval|uiterste|programad|agendad|nascim|nacim"
    "|^(dt|date)?(sla|eta)(date|time)?$|срок|план|截止|期限|予定|计划|预计|마감|예정"
    "|last(view|seen|access|visit)|ultim[ao](visualiz|vist|acces|aces)|zuletzt(an)?gesehen|derniere(consult|visit)"
    "|export(ed|dat|time)|extract(ed|ion)|snapshot|ingest"
)
DURATION = "duration|elapsed|spent|wait|length|dauer|duur|duree|duracion|duracao|durata|длительность|时长"
DATE_PARTS = (
    "year|jahr|annee|ano",
    "month|monat|mois|mes",
    "day|tag|jour|dia",
    "hour|stunde|heure|hora",
    "minute|minuto",
    "second|sekunde|seconde|segundo",
)
