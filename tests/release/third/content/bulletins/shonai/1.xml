<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control>
<Title>指定河川洪水予報</Title>
<DateTime>2026-07-10T01:20:00Z</DateTime>
<Status>通常</Status>
<EditorialOffice>名古屋地方気象台</EditorialOffice>
<PublishingOffice>庄内川河川事務所 名古屋地方気象台</PublishingOffice>
</Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>庄内川レベル２氾濫注意報</Title>
<ReportDateTime>2026-07-10T10:20:00+09:00</ReportDateTime>
<TargetDateTime>2026-07-10T10:20:00+09:00</TargetDateTime>
<EventID>850508000100</EventID>
<InfoType>発表</InfoType>
<Serial>1</Serial>
<InfoKind>指定河川洪水予報</InfoKind>
<InfoKindVersion>1.1_1</InfoKindVersion>
<Headline>
<Text>庄内川では、氾濫注意水位に到達し、今後、水位はさらに上昇する見込み</Text>
<Information type="指定河川洪水予報（予報区域）"><Item>
<Kind><Name>レベル２氾濫注意報</Name><Code>20</Code><Condition>レベル２氾濫注意報（発表）</Condition></Kind>
<Areas codeType="指定河川洪水予報（予報区域）"><Area><Name>庄内川</Name><Code>850508000100</Code></Area></Areas>
</Item></Information>
<Information type="指定河川洪水予報（河川）"><Item>
<Kind><Name>レベル２氾濫注意報</Name><Code>20</Code><Condition>レベル２氾濫注意報（発表）</Condition></Kind>
<Areas codeType="河川"><Area><Name>庄内川</Name></Area><Area><Name>矢田川</Name></Area></Areas>
</Item></Information>
<Information type="指定河川洪水予報（府県予報区等）"><Item>
<Kind><Name>レベル２氾濫注意報</Name><Code>20</Code><Condition>レベル２氾濫注意報（発表）</Condition></Kind>
<Areas codeType="気象情報／府県予報区・細分区域等"><Area><Name>岐阜県</Name><Code>210000</Code></Area><Area><Name>愛知県</Name><Code>230000</Code></Area></Areas>
</Item></Information>
</Headline>
</Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
<Warning type="指定河川洪水予報">
<Item><Kind><Property><Type>主文</Type><Text>【警戒レベル２】土岐基準観測所（土岐市）受け持ち区間　庄内川の土岐基準観測所（土岐市）では、「氾濫注意水位」に到達し、今後、水位はさらに上昇する見込みです。洪水に関する情報に注意してください。</Text></Property></Kind>
<Areas codeType="河川"><Area><Name>庄内川</Name></Area></Areas>
<Stations><Station><Name>土岐</Name><Code type="水位観測所">85050800010000002</Code><Location>土岐市</Location></Station></Stations>
</Item>
<Item><Kind><Name>浸水想定地区</Name><Code>1</Code><Status>対象地域</Status><Property><Type>浸水想定地区</Type><Text>氾濫による浸水が想定される地区※</Text></Property></Kind>
<Areas codeType="水位観測所">
<Area><Name>土岐</Name><Code>85050800010000002</Code><Prefecture>岐阜県</Prefecture><PrefectureCode>21000</PrefectureCode><City>土岐市</City><CityCode>2121200</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>土岐</Name><Code>85050800010000002</Code><Prefecture>岐阜県</Prefecture><PrefectureCode>21000</PrefectureCode><City>多治見市</City><CityCode>2120400</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>多治見</Name><Code>85050800010000003</Code><Prefecture>岐阜県</Prefecture><PrefectureCode>21000</PrefectureCode><City>多治見市</City><CityCode>2120400</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>志段味</Name><Code>85050800010000004</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>名古屋市</City><CityCode>2310000</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>志段味</Name><Code>85050800010000004</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>瀬戸市</City><CityCode>2320400</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>志段味</Name><Code>85050800010000004</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>春日井市</City><CityCode>2320600</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>志段味</Name><Code>85050800010000004</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>小牧市</City><CityCode>2321900</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>志段味</Name><Code>85050800010000004</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>清須市</City><CityCode>2323300</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>志段味</Name><Code>85050800010000004</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>北名古屋市</City><CityCode>2323400</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>志段味</Name><Code>85050800010000004</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>あま市</City><CityCode>2323700</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>志段味</Name><Code>85050800010000004</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>豊山町</City><CityCode>2334200</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>枇杷島</Name><Code>85050800010000006</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>名古屋市</City><CityCode>2310000</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>枇杷島</Name><Code>85050800010000006</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>清須市</City><CityCode>2323300</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>枇杷島</Name><Code>85050800010000006</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>北名古屋市</City><CityCode>2323400</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>枇杷島</Name><Code>85050800010000006</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>あま市</City><CityCode>2323700</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>枇杷島</Name><Code>85050800010000006</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>大治町</City><CityCode>2342400</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>枇杷島</Name><Code>85050800010000006</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>蟹江町</City><CityCode>2342500</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>枇杷島</Name><Code>85050800010000006</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>一宮市</City><CityCode>2320300</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>枇杷島</Name><Code>85050800010000006</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>稲沢市</City><CityCode>2322000</CityCode><SubCityList>-</SubCityList></Area>
<Area><Name>瀬古</Name><Code>85050800010000005</Code><Prefecture>愛知県</Prefecture><PrefectureCode>23000</PrefectureCode><City>名古屋市</City><CityCode>2310000</CityCode><SubCityList>-</SubCityList></Area>
</Areas></Item>
</Warning>
<MeteorologicalInfos type="雨量情報">
<MeteorologicalInfo><DateTime>2026-07-10T10:00:00+09:00</DateTime><Item><Kind><Name>雨量</Name><Property><Type>雨量</Type><Text>多いところで1時間に40ミリの雨が降っています。この雨は当分この状態が続くでしょう。</Text></Property></Kind></Item></MeteorologicalInfo>
<TimeSeriesInfo><TimeDefines>
<TimeDefine timeId="1"><DateTime>2026-07-09T20:00:00+09:00</DateTime><Duration>PT14H0M</Duration><Name>9日20時00分～10日10時00分までの流域平均雨量</Name></TimeDefine>
<TimeDefine timeId="2"><DateTime>2026-07-10T10:00:00+09:00</DateTime><Duration>PT3H0M</Duration><Name>10日10時00分～10日13時00分までの流域平均雨量の見込み</Name></TimeDefine>
</TimeDefines><Item><Kind><Name>雨量</Name><Property><Type>雨量</Type><PrecipitationPart>
<jmx_eb:Precipitation type="流域平均雨量" unit="ミリ" refID="1">110</jmx_eb:Precipitation>
<jmx_eb:Precipitation type="流域平均雨量" unit="ミリ" refID="2">60</jmx_eb:Precipitation>
</PrecipitationPart></Property></Kind><Area><Name>庄内川流域</Name></Area></Item></TimeSeriesInfo>
</MeteorologicalInfos>
<MeteorologicalInfos type="水位・流量情報">
<TimeSeriesInfo><TimeDefines>
<TimeDefine timeId="1"><DateTime>2026-07-10T10:00:00+09:00</DateTime><Name>現況</Name></TimeDefine>
<TimeDefine timeId="2"><DateTime>2026-07-10T11:00:00+09:00</DateTime><Name>1時間後</Name></TimeDefine>
<TimeDefine timeId="3"><DateTime>2026-07-10T12:00:00+09:00</DateTime><Name>2時間後</Name></TimeDefine>
<TimeDefine timeId="4"><DateTime>2026-07-10T13:00:00+09:00</DateTime><Name>3時間後</Name></TimeDefine>
<TimeDefine timeId="5"><DateTime>2026-07-10T14:00:00+09:00</DateTime><Name>4時間後</Name></TimeDefine>
<TimeDefine timeId="6"><DateTime>2026-07-10T15:00:00+09:00</DateTime><Name>5時間後</Name></TimeDefine>
<TimeDefine timeId="7"><DateTime>2026-07-10T16:00:00+09:00</DateTime><Name>6時間後</Name></TimeDefine>
</TimeDefines>
<Item><Kind><Name>水位</Name><Property><Type>水位</Type>
<WaterLevelPart>
<jmx_eb:WaterLevel type="水位" unit="m" refID="1" condition="正常">3.12</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="1">2</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="2" condition="正常">3.40</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="2">2</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="3" condition="正常">3.71</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="3">2</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="4" condition="正常">3.98</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="4">2</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="5" condition="正常">4.20</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="5">2</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="6" condition="正常">4.35</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="6">2</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="7" condition="正常">4.41</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="7">2</jmx_eb:WaterLevel>
</WaterLevelPart>
</Property></Kind><Station><Name>土岐</Name><Code type="水位観測所">85050800010000002</Code><Location>土岐市</Location></Station></Item>
<Item><Kind><Name>水位</Name><Property><Type>水位</Type>
<WaterLevelPart>
<jmx_eb:WaterLevel type="水位" unit="m" refID="1" condition="正常">2.71</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="1">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="2" condition="正常">2.90</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="2">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="3" condition="正常">3.08</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="3">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="4" condition="正常">3.15</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="4">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="5" condition="正常">3.18</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="5">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="6" condition="正常">3.19</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="6">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="7" condition="正常">3.15</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="7">1</jmx_eb:WaterLevel>
</WaterLevelPart>
</Property></Kind><Station><Name>多治見</Name><Code type="水位観測所">85050800010000003</Code><Location>多治見市</Location></Station></Item>
<Item><Kind><Name>水位</Name><Property><Type>水位</Type>
<WaterLevelPart>
<jmx_eb:WaterLevel type="水位" unit="m" refID="1" condition="正常">3.52</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="1">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="2" condition="正常">3.80</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="2">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="3" condition="正常">4.05</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="3">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="4" condition="正常">4.31</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="4">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="5" condition="正常">4.48</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="5">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="6" condition="正常">4.55</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="6">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="7" condition="正常">4.58</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="7">1</jmx_eb:WaterLevel>
</WaterLevelPart>
</Property></Kind><Station><Name>志段味</Name><Code type="水位観測所">85050800010000004</Code><Location>名古屋市</Location></Station></Item>
<Item><Kind><Name>水位</Name><Property><Type>水位</Type>
<WaterLevelPart>
<jmx_eb:WaterLevel type="水位" unit="m" refID="1" condition="正常">4.41</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="1">0</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="2" condition="正常">4.62</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="2">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="3" condition="正常">4.90</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="3">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="4" condition="正常">5.15</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="4">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="5" condition="正常">5.38</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="5">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="6" condition="正常">5.52</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="6">1</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="7" condition="正常">5.58</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="7">1</jmx_eb:WaterLevel>
</WaterLevelPart>
</Property></Kind><Station><Name>枇杷島</Name><Code type="水位観測所">85050800010000006</Code><Location>清須市</Location></Station></Item>
<Item><Kind><Name>水位</Name><Property><Type>水位</Type>
<WaterLevelPart>
<jmx_eb:WaterLevel type="水位" unit="m" refID="1" condition="正常">2.30</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="1">0</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="2" condition="正常">2.48</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="2">0</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="3" condition="正常">2.61</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="3">0</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="4" condition="正常">2.70</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="4">0</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="5" condition="正常">2.74</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="5">0</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="6" condition="正常">2.71</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="6">0</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="水位" unit="m" refID="7" condition="正常">2.66</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル" refID="7">0</jmx_eb:WaterLevel>
</WaterLevelPart>
</Property></Kind><Station><Name>瀬古</Name><Code type="水位観測所">85050800010000005</Code><Location>名古屋市</Location></Station></Item>
</TimeSeriesInfo>
</MeteorologicalInfos>
<OfficeInfo>
<Office type="水位関係"><Name>庄内川河川事務所</Name><ContactInfo>庄内川河川事務所 電話：000-0000-0000（見本）</ContactInfo></Office>
<Office type="気象関係"><Name>名古屋地方気象台</Name><ContactInfo>名古屋地方気象台 電話：000-0000-0000（見本）</ContactInfo></Office>
</OfficeInfo>
<AdditionalInfo><FloodForecastAddition>
<HydrometricStationPart>
<Area codeType="水位観測所"><Name>土岐</Name><Code>85050800010000002</Code><Location>土岐市</Location></Area>
<ChargeSection>庄内川
左岸：土岐市
右岸：土岐市</ChargeSection>
<Criteria>
<jmx_eb:WaterLevel type="レベル１水防団待機水位" unit="m" condition="有効">2.40</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル２氾濫注意水位" unit="m" condition="有効">3.00</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル３避難判断水位" unit="m" condition="有効">4.50</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４氾濫危険水位" unit="m" condition="有効">4.70</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４計画高水位" unit="m" condition="有効">6.39</jmx_eb:WaterLevel>
</Criteria>
</HydrometricStationPart>
<HydrometricStationPart>
<Area codeType="水位観測所"><Name>多治見</Name><Code>85050800010000003</Code><Location>多治見市</Location></Area>
<ChargeSection>庄内川
左岸：多治見市
右岸：多治見市</ChargeSection>
<Criteria>
<jmx_eb:WaterLevel type="レベル１水防団待機水位" unit="m" condition="有効">2.50</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル２氾濫注意水位" unit="m" condition="有効">3.20</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル３避難判断水位" unit="m" condition="有効">5.30</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４氾濫危険水位" unit="m" condition="有効">5.60</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４計画高水位" unit="m" condition="有効">6.78</jmx_eb:WaterLevel>
</Criteria>
</HydrometricStationPart>
<HydrometricStationPart>
<Area codeType="水位観測所"><Name>志段味</Name><Code>85050800010000004</Code><Location>名古屋市</Location></Area>
<ChargeSection>庄内川
左岸：名古屋市守山区・北区、瀬戸市
右岸：春日井市、名古屋市北区・西区</ChargeSection>
<Criteria>
<jmx_eb:WaterLevel type="レベル１水防団待機水位" unit="m" condition="有効">3.40</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル２氾濫注意水位" unit="m" condition="有効">4.60</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル３避難判断水位" unit="m" condition="有効">5.90</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４氾濫危険水位" unit="m" condition="有効">6.40</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４計画高水位" unit="m" condition="有効">7.50</jmx_eb:WaterLevel>
</Criteria>
</HydrometricStationPart>
<HydrometricStationPart>
<Area codeType="水位観測所"><Name>枇杷島</Name><Code>85050800010000006</Code><Location>清須市</Location></Area>
<ChargeSection>庄内川
左岸：名古屋市西区・中村区・中川区・港区
右岸：名古屋市西区・中川区・港区、あま市、大治町</ChargeSection>
<Criteria>
<jmx_eb:WaterLevel type="レベル１水防団待機水位" unit="m" condition="有効">4.60</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル２氾濫注意水位" unit="m" condition="有効">5.60</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル３避難判断水位" unit="m" condition="有効">8.50</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４氾濫危険水位" unit="m" condition="有効">8.90</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４計画高水位" unit="m" condition="有効">9.08</jmx_eb:WaterLevel>
</Criteria>
</HydrometricStationPart>
<HydrometricStationPart>
<Area codeType="水位観測所"><Name>瀬古</Name><Code>85050800010000005</Code><Location>名古屋市</Location></Area>
<ChargeSection>矢田川
左岸：名古屋市北区・西区
右岸：名古屋市守山区・北区</ChargeSection>
<Criteria>
<jmx_eb:WaterLevel type="レベル１水防団待機水位" unit="m" condition="有効">2.80</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル２氾濫注意水位" unit="m" condition="有効">3.30</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル３避難判断水位" unit="m" condition="有効">5.20</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４氾濫危険水位" unit="m" condition="有効">5.50</jmx_eb:WaterLevel>
<jmx_eb:WaterLevel type="レベル４計画高水位" unit="m" condition="有効">5.71</jmx_eb:WaterLevel>
</Criteria>
</HydrometricStationPart>
</FloodForecastAddition></AdditionalInfo>
</Body>
</Report>