code: "850508000100"
name: 庄内川
reading: しょうないがわ
horizon_hours: 6
offices:
  - {name: 庄内川河川事務所, reading: しょうないがわかせんじむしょ, contact: 庄内川河川事務所 電話：000-0000-0000（見本）}
  - name: 名古屋地方気象台
    reading: なごやちほうきしょうだい
    role: weather
    contact: 名古屋地方気象台 電話：000-0000-0000（見本）
stations:
  - name: 土岐
    code: "85050800010000002"
    reading: とき
    location: 土岐市
    rivers: [庄内川]
    thresholds: {standby: 2.40, advisory: 3.00, evacuation: 4.50, danger: 4.70, design: 6.39, watch: 2.10, dispatch: 4.00}
    sections:
      - {river: 庄内川, left: 土岐市, right: 土岐市}
    municipalities:
      - {code: "21212", name: 土岐市, reading: ときし}
      - {code: "21204", name: 多治見市, reading: たじみし}
  - name: 多治見
    code: "85050800010000003"
    reading: たじみ
    location: 多治見市
    rivers: [庄内川]
    thresholds: {standby: 2.50, advisory: 3.20, evacuation: 5.30, danger: 5.60, design: 6.78, watch: 2.20, dispatch: 3.70}
    sections:
      - {river: 庄内川, left: 多治見市, right: 多治見市}
    municipalities:
      - {code: "21204", name: 多治見市, reading: たじみし}
  - name: 志段味
    code: "85050800010000004"
    reading: しだみ
    location: 名古屋市
    rivers: [庄内川]
    thresholds: {standby: 3.40, advisory: 4.60, evacuation: 5.90, danger: 6.40, design: 7.50, watch: 3.10, dispatch: 5.20}
    sections:
      - {river: 庄内川, left: 名古屋市守山区・北区、瀬戸市, right: 春日井市、名古屋市北区・西区}
    municipalities:
      - {code: "23100", name: 名古屋市, reading: なごやし}
      - {code: "23204", name: 瀬戸市, reading: せとし}
      - {code: "23206", name: 春日井市, reading: かすがいし}
      - {code: "23219", name: 小牧市, reading: こまきし}
      - {code: "23233", name: 清須市, reading: きよすし}
      - {code: "23234", name: 北名古屋市, reading: きたなごやし}
      - {code: "23237", name: あま市, reading: あまし}
      - {code: "23342", name: 豊山町, reading: とよやまちょう}
  - name: 枇杷島
    code: "85050800010000006"
    reading: びわじま
    location: 清須市
    rivers: [庄内川]
    thresholds: {standby: 4.60, advisory: 5.60, evacuation: 8.50, danger: 8.90, design: 9.08, watch: 4.30, dispatch: 6.30}
    sections:
      - {river: 庄内川, left: 名古屋市西区・中村区・中川区・港区, right: 名古屋市西区・中川区・港区、あま市、大治町}
    municipalities:
      - {code: "23100", name: 名古屋市, reading: なごやし}
      - {code: "23233", name: 清須市, reading: きよすし}
      - {code: "23234", name: 北名古屋市, reading: きたなごやし}
      - {code: "23237", name: あま市, reading: あまし}
      - {code: "23424", name: 大治町, reading: おおはるちょう}
      - {code: "23425", name: 蟹江町, reading: かにえちょう}
      - {code: "23203", name: 一宮市, reading: いちのみやし}
      - {code: "23220", name: 稲沢市, reading: いなざわし}
  - name: 瀬古
    code: "85050800010000005"
    reading: せこ
    location: 名古屋市
    rivers: [矢田川]
    thresholds: {standby: 2.80, advisory: 3.30, evacuation: 5.20, danger: 5.50, design: 5.71, watch: 2.30, dispatch: 5.00}
    sections:
      - {river: 矢田川, left: 名古屋市北区・西区, right: 名古屋市守山区・北区}
    municipalities:
      - {code: "23100", name: 名古屋市, reading: なごやし}
