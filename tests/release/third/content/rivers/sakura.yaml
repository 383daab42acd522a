code: "830303004600"
name: 利根川水系桜川
reading: とねがわすいけいさくらがわ
form: bar_prefectural
offices:
  - {name: 茨城県土木部河川課, contact: 茨城県土木部河川課 電話：000-0000-0000（見本）}
  - {name: 水戸地方気象台, role: weather, contact: 水戸地方気象台 電話：000-0000-0000（見本）}
stations:
  - name: 桜橋（田土部）
    code: "83030300460000014"
    reading: さくらばし（たどべ）
    location: 土浦市
    rivers: [桜川]
    thresholds: {standby: 4.00, advisory: 4.30, evacuation: 4.50, danger: 5.50}
    sections:
      - {river: 桜川, left: 茨城県土浦市から霞ヶ浦, right: 茨城県つくば市から霞ヶ浦}
    municipalities:
      - code: "08203"
        name: 土浦市
        reading: つちうらし
        districts: [田土部地区, 高岡地区, 藤沢地区, 虫掛地区, 真鍋地区, 桜町地区, 大手町地区, 川口地区]
      - code: "08220"
        name: つくば市
        reading: つくばし
        districts: [上野地区, 上境地区, 中根地区, 栄地区, 横町地区, 松栄地区, 松塚地区]
      - {code: "08443", name: 阿見町, reading: あみまち}
