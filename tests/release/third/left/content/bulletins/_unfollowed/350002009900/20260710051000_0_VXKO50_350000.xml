<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control>
<Title>指定河川洪水予報</Title>
<DateTime>2026-07-10T05:10:00Z</DateTime>
<Status>通常</Status>
<EditorialOffice>下関地方気象台</EditorialOffice>
<PublishingOffice>岩国土木建築事務所 下関地方気象台</PublishingOffice>
</Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>新錦川レベル４氾濫危険警報</Title>
<ReportDateTime>2026-07-10T14:10:00+09:00</ReportDateTime>
<TargetDateTime>2026-07-10T14:10:00+09:00</TargetDateTime>
<EventID>350002009900</EventID>
<InfoType>発表</InfoType>
<Serial>1</Serial>
<InfoKind>指定河川洪水予報</InfoKind>
<InfoKindVersion>1.1_1</InfoKindVersion>
<Headline>
<Text>新錦川では、氾濫危険水位に到達し、氾濫のおそれあり</Text>
<Information type="指定河川洪水予報（予報区域）"><Item>
<Kind><Name>レベル４氾濫危険警報</Name><Code>40</Code><Condition>レベル４氾濫危険警報（発表）</Condition></Kind>
<Areas codeType="指定河川洪水予報（予報区域）"><Area><Name>新錦川</Name><Code>350002009900</Code></Area></Areas>
</Item></Information>
<Information type="指定河川洪水予報（河川）"><Item>
<Kind><Name>レベル４氾濫危険警報</Name><Code>40</Code><Condition>レベル４氾濫危険警報（発表）</Condition></Kind>
<Areas codeType="河川"><Area><Name>錦川</Name></Area><Area><Name>門前川</Name></Area></Areas>
</Item></Information>
<Information type="指定河川洪水予報（府県予報区等）"><Item>
<Kind><Name>レベル４氾濫危険警報</Name><Code>40</Code><Condition>レベル４氾濫危険警報（発表）</Condition></Kind>
<Areas codeType="気象情報／府県予報区・細分区域等"><Area><Name>山口県</Name><Code>350000</Code></Area></Areas>
</Item></Information>
</Headline>
</Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
<Warning type="指定河川洪水予報">
<Item><Kind><Property><Type>主文</Type><Text>【警戒レベル４相当】臥龍橋基準観測所（岩国市）受け持ち区間　これは、避難指示の発令の目安です。錦川の臥龍橋基準観測所（岩国市）では、「氾濫危険水位」に到達しました。錦川では堤防決壊等による氾濫のおそれがあり、岩国市では浸水するおそれがあります。直ちに、市町村からの避難情報を確認するとともに、各自安全確保を図るなど、適切な防災行動をとってください。</Text></Property></Kind>
<Areas codeType="河川"><Area><Name>錦川</Name></Area></Areas>
<Stations><Station><Name>臥龍橋</Name><Code type="水位観測所">35000200990000002</Code><Location>岩国市</Location></Station></Stations>
</Item>
<Item><Kind><Name>浸水想定地区</Name><Code>1</Code><Status>対象地域</Status><Property><Type>浸水想定地区</Type><Text>氾濫による浸水が想定される地区※</Text></Property></Kind>
<Areas codeType="水位観測所">
<Area><Name>臥龍橋</Name><Code>35000200990000002</Code><Prefecture>山口県</Prefecture><PrefectureCode>35000</PrefectureCode><City>岩国市</City><CityCode>3520800</CityCode><SubCityList>錦見 川西 御庄</SubCityList></Area>
<Area><Name>臥龍橋</Name><Code>35000200990000002</Code><Prefecture>山口県</Prefecture><PrefectureCode>35000</PrefectureCode><City>和木町</City><CityCode>3532100</CityCode><SubCityList>和木</SubCityList></Area>
</Areas></Item>
</Warning>
<MeteorologicalInfos type="雨量情報">
<MeteorologicalInfo><DateTime>2026-07-10T14:00:00+09:00</DateTime><Item><Kind><Name>雨量</Name><Property><Type>雨量</Type><Text>多いところで1時間に60ミリの雨が降っています。今後もこの雨は降り続く見込みです。</Text></Property></Kind></Item></MeteorologicalInfo>
<TimeSeriesInfo><TimeDefines>
<TimeDefine timeId="1"><DateTime>2026-07-10T01:00:00+09:00</DateTime><Duration>PT13H0M</Duration><Name>10日1時00分～10日14時00分までの流域平均雨量</Name></TimeDefine>
<TimeDefine timeId="2"><DateTime>2026-07-10T14:00:00+09:00</DateTime><Duration>PT3H0M</Duration><Name>10日14時00分～10日17時00分までの流域平均雨量の見込み</Name></TimeDefine>
</TimeDefines><Item><Kind><Name>雨量</Name><Property><Type>雨量</Type><PrecipitationPart>
<jmx_eb:Precipitation type="流域平均雨量" unit="ミリ" refID="1">243</jmx_eb:Precipitation>
<jmx_eb:Precipitation type="流域平均雨量" unit="ミリ" refID="2">55</jmx_eb:Precipitation>
</PrecipitationPart></Property></Kind><Area><Name>臥龍橋上流域</Name></Area></Item></TimeSeriesInfo>
</MeteorologicalInfos>
<MeteorologicalInfos type="水位・流量情報">
<TimeSeriesInfo><TimeDefines>
<TimeDefine timeId="1"><DateTime>2026-07-10T14:00:00+09:00</DateTime><Name>現況</Name></TimeDefine>
<TimeDefine timeId="2"><DateTime>2026-07-10T15:00:00+09:00</DateTime><Name>1時間後</Name></TimeDefine>
<TimeDefine timeId="3"><DateTime>2026-07-10T16:00:00+09:00</DateTime><Name>2時間後</Name></TimeDefine>
<TimeDefine timeId="4"><DateTime>2026-07-10T17:00:00+09:00</DateTime><Name>3時間後</Name></TimeDefine>
</TimeDefines>
<Item><Kind><Name>水位</Name><Property><Type>水位</Type>
<WaterLevelPart>
<jmx_eb:WaterLevel type="水位" unit="m" refID="1" condition="正常">5.41</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="1">4</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="2" condition="正常">5.63</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="2">4</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="3" condition="正常">5.77</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="3">4</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="4" condition="正常">5.79</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="4">4</jmx_eb:WaterLevel>
</WaterLevelPart>
</Property></Kind><Station><Name>臥龍橋</Name><Code type="水位観測所">35000200990000002</Code><Location>岩国市</Location></Station></Item>
</TimeSeriesInfo>
</MeteorologicalInfos>
<OfficeInfo>
<Office type="水位関係"><Name>岩国土木建築事務所</Name><ContactInfo>岩国土木建築事務所 電話：000-0000-0000（見本）</ContactInfo></Office>
<Office type="気象関係"><Name>下関地方気象台</Name><ContactInfo>下関地方気象台 電話：000-0000-0000（見本）</ContactInfo></Office>
</OfficeInfo>
<AdditionalInfo><FloodForecastAddition>
<HydrometricStationPart>
<Area codeType="水位観測所"><Name>臥龍橋</Name><Code>35000200990000002</Code><Location>岩国市</Location></Area>
<ChargeSection>錦川
左岸：山口県岩国市下字井応木13番6地先から河口まで
右岸：山口県岩国市行波字貞清278番地2地先から河口まで</ChargeSection>
<ChargeSection>門前川
左岸：山口県岩国市錦川からの分派点から河口まで
右岸：山口県岩国市錦川からの分派点から河口まで</ChargeSection>
<Criteria>
<jmx_eb:WaterLevel type="レベル１水防団待機水位" unit="m" condition="有効">3.50</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル２氾濫注意水位" unit="m" condition="有効">4.20</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル３避難判断水位" unit="m" condition="有効">4.80</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４氾濫危険水位" unit="m" condition="有効">5.30</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル５氾濫発生水位" unit="m" condition="有効">5.80</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４計画高水位" unit="m" condition="有効">6.762</jmx_eb:WaterLevel>
</Criteria>
<Remark>ゼロ点高：0.81m </Remark>
</HydrometricStationPart>
</FloodForecastAddition></AdditionalInfo>
</Body>
</Report>