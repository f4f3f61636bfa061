"""The words in a header or a cell by which a column of a census that was not read is judged."""

import re

# Headers are matched folded. A personal column is not looked into; one about the workplace is, for dummy departments.
PERSONAL = re.compile(
    r"氏名|名前|^[姓名氏]$|(?:社員|従業員|職員|加入者)名|[カか][ナな]|[フふ][リり][ガが][ナな]|ローマ字|旧姓|住所|郵便|〒|都道府県|市区町村|電話|携帯|内線"
    r"|メール|学歴|学校|血液|国籍|口座|銀行|個人番号|マイナンバー|基礎年金番号|保険.*番号|配偶|扶養|婚|続柄|世帯"
    r"|^(?:first|last|full|given|family|middle|nick|sur|employee|member|manager|preferred)?name$|address|zip|postal|postcode"
    r"|phone|mobile|^tel|^fax|mail|marital|married|spouse|education|race|ethnic|national|citizen|^city|^country|^ssn"
)
WORKPLACE = re.compile(
    r"部署|所属|部門|[部課係室]名?$|組織|会社|役職|職[位種務掌級群階]|等級|号俸|^資格名?$|グレード|ランク|事業所|勤務[地先]|拠点|支[店社]|店舗|工場|地域"
    r"|上[司長]|評価|考課|昇[格進給]|異動|発令|配属|更新|作成|登録|出力|抽出|基準日|組合|研修|健[診康]|通勤[^手]|有[給休]|残業時間"
    r"|department|dept|division|team|businessunit|company|job|title|position|role|grade|level|location|office|site|branch|region"
    r"|manager|supervisor|promot|review|rating|performance|satisf|updated|modified|created|asof|overtime|travel|costcent|union|training"
)
IDENTIFIER = re.compile(r"番号|^[#№]$|(?:no\.?|id|number|num|コード|cd|code)$|連番")
MEMBER_ID = re.compile(
    r"(?:社員|従業員|職員|加入者|受給者|emp|staff|member|person).*(?:番号|no\.?|id|number|コード|cd|code)"
)
STANDING = re.compile(
    r"退職(?![金給])|退社|離職|喪失|脱退|在[籍職退]|受給|死亡|転籍|終了|満了|対象|加入[^年日]|事由|都合|抹消|失権"
    r"|status|exit|leav|left|term|attrition|active|employed|resign|separat|retire|dea[dt]|deceas|^end|end(?:date)?$|eligib"
    r"|(?<!satisf)action|^still|lastday"
)
AMOUNT_OR_PERIOD = re.compile(
    r"給[与料付]|[^有]給$|[本能務齢]給|賃金|手当|賞与|報酬|額|残高|ポイント|退職金|年金|保証|支給|勤続|通算|休[職業]|控除|加算|定年|率|年数|期間|終身|有期"
    r"|salary|pay|wage|bonus|allowance|income|amount|balance|points|pension|benefit|guarantee|service|fte"
)
HIRE = re.compile(r"入[社職行]|採用|雇入|加入|起算|取得|勤続|通算|service|hire|join|entry|seniority|start")
NOT_IN_SERVICE = re.compile(
    r"退職(?![金給])|退社|離職|死亡|逝去|脱退|喪失|転籍|解雇|除籍|受給|待期|遺族|対象外|[非未]加入|嘱託|再雇用|パート(?!ナ)|アルバイト|契約社員"
    r"|派遣社員|臨時|非常勤|内定|[辞免]職|故人|他界|抹消|削除|支[払給]済|取締役(?![会室])|^(?:退|役員|定年|自己都合|会社都合)$|terminat|resign|retire[de]|deceas|\b(?:dead|died|left|leaver|quit|former|temp|intern)\b|inactive"
    r"|separated|dismiss|laid off|withdr[ae]w|deferred|pensioner|contractor|temporary|part.?time|rehire|ineligible"
    r"|excluded|\b(?:fired|termed)|contingent|redundan|passed away",
    re.IGNORECASE,
)
NO_LONGER_PAID = re.compile(
    r"死亡|逝去|故人|他界|失権|停止|差止|deceas|\b(?:dead|died)\b|passed away|suspend|ceased", re.IGNORECASE
)
TERMS_OF_PAYMENT = re.compile(
    r"終身|確定|有期|保証|月額|毎月|隔月|monthly|quarterly|weekly|certain|guarantee|\blife\b", re.IGNORECASE
)
# These are like headers that matter, but do not.
HARMLESS = re.compile(
    r"採用(?:区分|種別|経路|形態)|税区分|年代|^state$|recruit|language|(?:報酬|給与)等級|pay(?:grade|band)"
)
