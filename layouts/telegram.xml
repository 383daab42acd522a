{# A staff record as a JMA flood telegram. Remark and Comment carry what the format has no element for. #}
{% macro words(list) %}{{ list|map("replace", " ", "　")|join(" ") }}{% endmacro %}
{% macro station_element(station) %}<Station><Name>{{ station.name }}</Name><Code type="水位観測所">{{ station.code }}</Code>{% if station.location %}<Location>{{ station.location }}</Location>{% endif %}</Station>{% endmacro %}
{% macro town_elements(town) %}{% if town.has_code %}<Prefecture>{{ town.prefecture }}</Prefecture><PrefectureCode>{{ town.code[:2] }}000</PrefectureCode>{% endif %}<City>{{ town.name }}</City><CityCode>{{ town.code }}00</CityCode><SubCityList>{{ words(town.districts) or "-" }}</SubCityList>{% endmacro %}
{% macro information(kind, code_type, areas) %}
{% if areas %}
<Information type="指定河川洪水予報（{{ kind }}）"><Item>
<Kind><Name>{{ record.name }}</Name>{% if record.kind_code %}<Code>{{ record.kind_code }}</Code>{% endif %}{% if record.condition %}<Condition>{{ record.condition }}</Condition>{% endif %}</Kind>
<Areas codeType="{{ code_type }}">{% for area in areas %}<Area><Name>{{ area.name }}</Name>{% if area.code %}<Code>{{ area.code }}</Code>{% endif %}</Area>{% endfor %}</Areas>
</Item></Information>
{% endif %}
{% endmacro %}
{% macro measure(station) %}{{ "jmx_eb:Discharge" if station.quantity == "discharge" else "jmx_eb:WaterLevel" }}{% endmacro %}
{% macro unit(station) %}{{ "立方メートル毎秒" if station.quantity == "discharge" else "m" }}{% endmacro %}
{% set stations = [] if record.withdrawn else record.stations %}
{% set covering = stations|selectattr("municipalities")|list %}
<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control>
<Title>指定河川洪水予報</Title>
<DateTime>{{ (record.sent or record.issued).astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ") }}</DateTime>
<Status>{{ STATUSES[status] }}</Status>
<EditorialOffice>{{ record.issuers[-1] if record.issuers }}</EditorialOffice>
<PublishingOffice>{{ words(record.issuers) }}</PublishingOffice>
</Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>{{ record.title }}</Title>
<ReportDateTime>{{ record.issued.isoformat() }}</ReportDateTime>
<TargetDateTime>{{ record.issued.isoformat() }}</TargetDateTime>
<EventID>{{ record.area }}</EventID>
<InfoType>{{ ACTIONS[record.action] }}</InfoType>
<Serial>{{ record.serial }}</Serial>
<InfoKind>指定河川洪水予報</InfoKind>
<InfoKindVersion>1.1_1</InfoKindVersion>
<Headline>
<Text>{{ record.headline }}</Text>
{{ information("予報区域", "指定河川洪水予報（予報区域）", [{"name": record.area_name, "code": record.area}]) -}}
{{ information("河川", "河川", record.rivers) -}}
{{ information("府県予報区等", "気象情報／府県予報区・細分区域等", record.prefectures) -}}
</Headline>
</Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
{% if record.notice %}
<Notice>{{ record.notice }}</Notice>
{% endif %}
{% if record.texts or covering or record.overflows %}
<Warning type="指定河川洪水予報">
{% for main in record.texts %}
{% set about = stations|selectattr("name", "in", main.stations)|list %}
<Item><Kind><Property><Type>主文</Type><Text>{{ main.text }}</Text></Property></Kind>
{% if about and about[0].rivers %}
<Areas codeType="河川"><Area><Name>{{ about[0].rivers[0] }}</Name>{% for river in record.rivers if river.code and river.name == about[0].rivers[0] %}<Code>{{ river.code }}</Code>{% endfor %}</Area></Areas>
{% endif %}
{% if about %}
<Stations>{% for station in about %}{{ station_element(station) }}{% endfor %}</Stations>
{% endif %}
</Item>
{% endfor %}
{% if covering %}
<Item><Kind><Name>浸水想定地区</Name><Code>1</Code><Status>対象地域</Status><Property><Type>浸水想定地区</Type><Text>氾濫による浸水が想定される地区※</Text></Property></Kind>
<Areas codeType="水位観測所">
{% for station in covering %}
{% for town in station.municipalities %}
<Area><Name>{{ station.name }}</Name><Code>{{ station.code }}</Code>{{ town_elements(town) }}</Area>
{% endfor %}
{% endfor %}
</Areas></Item>
{% endif %}
{% for overflow in record.overflows if overflow.municipalities %}
<Item><Kind><Name>浸水想定地区（氾濫発生情報）</Name><Code>2</Code><Status>対象地域</Status><Property><Type>浸水想定地区（氾濫発生情報）</Type><Text>{{ overflow.site }}からの氾濫による浸水が想定される地区は以下のとおりです。※</Text></Property></Kind>
<Areas>
{% for town in overflow.municipalities %}
<Area><Name>{{ town.prefecture }}{{ town.name }}</Name>{{ town_elements(town) }}</Area>
{% endfor %}
</Areas></Item>
{% endfor %}
</Warning>
{% endif %}
{% if record.flood_water %}
<MeteorologicalInfos type="氾濫水の予報"><MeteorologicalInfo><DateTime>{{ record.issued.isoformat() }}</DateTime>
<Item><Kind><Name>氾濫水</Name><Property><Type>氾濫水</Type><FloodAssumptionTable><Area><Name>{{ record.area_name }}</Name></Area>
{% for place in record.flood_water.places %}
<FloodAssumptionPart><FloodAssumptionArea>{{ place.name }}</FloodAssumptionArea>
{% if place.arrival %}<AttainmentTime description="{{ place.arrival_label }}" dubious="頃">{{ place.arrival.isoformat() }}</AttainmentTime>{% endif %}
{% for bound, depth in (("以上", place.depth_from), ("未満", place.depth_below)) if depth is not none %}<jmx_eb:FloodDepth type="想定最大浸水深" unit="m" bound="{{ bound }}">{{ depth }}</jmx_eb:FloodDepth>{% endfor %}
{% if place.deepest %}<AttainmentDeepestTime description="{{ place.deepest_label }}" dubious="頃">{{ place.deepest.isoformat() }}</AttainmentDeepestTime>{% endif %}
</FloodAssumptionPart>
{% endfor %}
</FloodAssumptionTable><Text>{{ record.flood_water.text }}</Text></Property></Kind></Item>
</MeteorologicalInfo></MeteorologicalInfos>
{% endif %}
{% if record.rainfall %}
<MeteorologicalInfos type="雨量情報">
<MeteorologicalInfo><DateTime>{{ (record.observed or record.issued).isoformat() }}</DateTime><Item><Kind><Name>雨量</Name><Property><Type>雨量</Type><Text>{{ record.rainfall.text }}</Text></Property></Kind></Item></MeteorologicalInfo>
{% for basin in record.rainfall.basins if basin.periods %}
<TimeSeriesInfo><TimeDefines>
{% for period in basin.periods %}
{% set minutes = (period.end - period.start).total_seconds() // 60 %}
<TimeDefine timeId="{{ loop.index }}"><DateTime>{{ period.start.isoformat() }}</DateTime><Duration>{{ "PT%dH%dM"|format(minutes // 60, minutes % 60) }}</Duration><Name>{{ period.heading }}</Name></TimeDefine>
{% endfor %}
</TimeDefines><Item><Kind><Name>雨量</Name><Property><Type>雨量</Type><PrecipitationPart>
{% for period in basin.periods %}
<jmx_eb:Precipitation type="流域平均雨量" unit="ミリ" refID="{{ loop.index }}"{% if period.amount is number %}>{{ period.amount }}{% else %} condition="{{ period.amount }}">{% endif %}</jmx_eb:Precipitation>
{% endfor %}
</PrecipitationPart></Property></Kind><Area><Name>{{ basin.name }}</Name></Area></Item></TimeSeriesInfo>
{% endfor %}
</MeteorologicalInfos>
{% endif %}
{% set axes = stations|map(attribute="times")|select|unique|list %}
{% if axes %}
<MeteorologicalInfos type="水位・流量情報">
{# Stations share one time axis where they can; each keeps its place in the order either way. #}
{% for group in ([stations] if axes|length == 1 else stations|batch(1)) %}
{% set times = group[0].times or axes[0] %}
<TimeSeriesInfo><TimeDefines>
{% for time in times %}
<TimeDefine timeId="{{ loop.index }}"><DateTime>{{ time.isoformat() }}</DateTime><Name>{{ "現況" if loop.first else (time - times[0])|span_words ~ "後" }}</Name></TimeDefine>
{% endfor %}
</TimeDefines>
{% for station in group %}
{% set tag, part = measure(station), "DischargePart" if station.quantity == "discharge" else "WaterLevelPart" %}
<Item><Kind><Name>{{ station.measure }}</Name><Property><Type>{{ station.measure }}</Type>
{% if station.values %}
<{{ part }}>
{% set quantity, units = station.measure, unit(station) %}
{% for value, standing in zip(station.values, standings(station, station.values)) %}
{% set step, is_known = loop.index, value is number %}
<{{ tag }} type="{{ quantity }}" unit="{{ units }}" refID="{{ step }}" condition="{% if not is_known %}{{ value }}{% elif step == 1 and station.trend %}{{ TRENDS[station.trend] }}{% else %}正常{% endif %}">{{ value if is_known }}</{{ tag }}>
<{{ tag }} type="レベル" refID="{{ step }}">{{ standing.band if is_known }}</{{ tag }}>
{% endfor %}
</{{ part }}>
{% endif %}
</Property></Kind>{{ station_element(station) }}</Item>
{% endfor %}
</TimeSeriesInfo>
{% endfor %}
</MeteorologicalInfos>
{% endif %}
{% if record.special %}
<Comment><Text type="発表区分">臨時</Text></Comment>
{% endif %}
{% if record.offices %}
<OfficeInfo>
{% for office in record.offices %}
<Office type="{{ ROLES[office.role] }}"><Name>{{ office.name }}</Name>{% if office.code %}<Code>{{ office.code }}</Code>{% endif %}{% if office.contact %}<ContactInfo>{{ office.contact }}</ContactInfo>{% endif %}{% if office.url %}<URI>{{ office.url }}</URI>{% endif %}</Office>
{% endfor %}
</OfficeInfo>
{% endif %}
{% if stations %}
<AdditionalInfo><FloodForecastAddition>
{% for station in stations %}
<HydrometricStationPart>
<Area codeType="水位観測所"><Name>{{ station.name }}</Name><Code>{{ station.code }}</Code>{% if station.flood_zone %}<SubCityList>{{ words(station.flood_zone) }}</SubCityList>{% endif %}{% if station.location %}<Location>{{ station.location }}</Location>{% endif %}</Area>
{% for river in (station.rivers|list + station.sections|map(attribute="river")|list)|unique %}
{% for section in station.sections if section.river == river %}
<ChargeSection>{{ ([river] + section.lines)|select|join("\n") }}</ChargeSection>
{% else %}
<ChargeSection>{{ river }}</ChargeSection>
{% endfor %}
{% endfor %}
{% if station.marks or station.other_marks %}
<Criteria>
{# The schema wants levels before discharges. #}
{% for mark in (station.marks + station.other_marks)|sort(attribute="quantity", reverse=true) %}
<{{ measure(mark) }} type="レベル{{ "０１２３４５"[mark.band or 4] }}{{ mark.name }}" unit="{{ unit(mark) }}" condition="有効">{{ mark.value }}</{{ measure(mark) }}>
{% endfor %}
</Criteria>
{% endif %}
{% if station.zero_elevation is not none or station.flooding %}
<Remark>{{ "ゼロ点高：%sm "|format(station.zero_elevation) if station.zero_elevation is not none }}{{ "氾濫：" ~ FLOODING[station.flooding] if station.flooding }}</Remark>
{% endif %}
</HydrometricStationPart>
{% endfor %}
</FloodForecastAddition></AdditionalInfo>
{% endif %}
</Body>
</Report>
