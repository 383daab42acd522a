code: "350002000102"
name: 錦川水系錦川下流部
reading: にしきがわすいけいにしきがわかりゅうぶ
horizon_hours: 3
offices:
  - {name: 岩国土木建築事務所, code: "8962", reading: いわくにどぼくけんちくじむしょ, contact: 岩国土木建築事務所 電話：000-0000-0000（見本）}
  - name: 下関地方気象台
    reading: しものせきちほうきしょうだい
    role: weather
    contact: 下関地方気象台 電話：000-0000-0000（見本）
rivers:
  - {name: 錦川, code: "3500020001"}
  - {name: 門前川, code: "3500020002"}
stations:
  - name: 臥龍橋
    code: "35000200010200002"
    reading: がりょうばし
    location: 岩国市
    address: 岩国市錦見3203番地
    position: 北緯34°09′47″ 東経132°10′44″
    rivers: [錦川, 門前川]
    zero_elevation: 0.81
    thresholds: {standby: 3.50, advisory: 4.20, evacuation: 4.80, danger: 5.30, overflow: 5.80, design: 6.762}
    sections:
      - river: 錦川
        left: 山口県岩国市下字井応木13番6地先から河口まで
        right: 山口県岩国市行波字貞清278番地2地先から河口まで
      - river: 門前川
        left: 山口県岩国市錦川からの分派点から河口まで
        right: 山口県岩国市錦川からの分派点から河口まで
    municipalities:
      - {code: "35208", name: 岩国市, reading: いわくにし, districts: [錦見, 川西, 御庄]}
other_stations:
  - name: 錦橋
    reading: にしきばし
    location: 岩国市
    address: 岩国市杭名字船津6番地の2
    position: 北緯34°10′22″ 東経132°06′23″
    rivers: [錦川]
    thresholds: {standby: 2.70, advisory: 3.80, evacuation: 3.90, danger: 4.30, design: 6.09}
    municipalities:
      - {code: "35208", name: 岩国市, reading: いわくにし}
rain_stations:
  - {name: 羅漢山, reading: らかんざん, operator: 気象庁, address: 岩国市美和町秋掛字羅漢山10996-9, elevation: 945}
  - {name: 鹿野, reading: かの, operator: 気象庁, address: 周南市大字鹿野下字サヤ段1277, elevation: 368}
  - {name: 広瀬, reading: ひろせ, operator: 気象庁, address: 岩国市錦町広瀬1122-1, elevation: 97}
  - {name: 岩国, reading: いわくに, operator: 気象庁, address: 岩国市川西4-6-1, elevation: 41}
  - {name: 岩国土木, reading: いわくにどぼく, operator: 山口県, address: 岩国市三笠町1丁目, elevation: 33.4}
  - {name: 松尾峠, reading: まつおとうげ, operator: 山口県, address: 岩国市多田字西ヶ尾341, elevation: 289.5}
  - {name: 沖市, reading: おきいち, operator: 山口県, address: 岩国市御庄1丁目115, elevation: 139.5}
  - {name: 寺山, reading: てらやま, operator: 山口県, address: 岩国市寺山323, elevation: 276.3}
  - {name: 鮎谷, reading: あゆたに, operator: 山口県, address: 岩国市美和町鮎谷, elevation: 125.4}
  - {name: 生見川ダム, reading: いきみがわだむ, operator: 山口県, address: 岩国市美川町南桑字小郷地先, elevation: 129.0}
  - {name: 羅漢, reading: らかん, operator: 山口県, address: 岩国市美和町秋掛羅漢996番地の16, elevation: 884.5}
  - {name: 宇佐郷, reading: うさごう, operator: 山口県, address: 岩国市錦町宇佐字容谷山1875, elevation: 433.0}
  - {name: 瀬戸, reading: せと, operator: 山口県, address: 岩国市錦町府谷3084, elevation: 256.0}
  - {name: 錦, reading: にしき, operator: 山口県, address: 岩国市錦町広瀬6748番地の1, elevation: 480.7}
  - {name: 三瀬川, reading: さんぜがわ, operator: 山口県, address: 岩国市周東町瀬越1781地先, elevation: 469.5}
  - {name: 北山, reading: きたやま, operator: 山口県, address: 周南市大字須万2091, elevation: 419.5}
  - {name: 菅野ダム, reading: すがのだむ, operator: 山口県, address: 周南市大字中須北字川平194番地3, elevation: 283.5}
  - {name: 向道ダム, reading: こうどうだむ, operator: 山口県, address: 周南市大字大道理字掛260-7, elevation: 344.5}
  - {name: 田原橋, reading: たはらばし, operator: 山口県, address: 周南市大字鹿野下字秘尻敷1299-2地先, elevation: 364.5}
  - {name: 長野山, reading: ながのやま, operator: 山口県, address: 周南市大字五万堂563の5, elevation: 1020.5}
  - {name: 大潮, reading: おおしお, operator: 山口県, address: 周南市大字大潮字開作3045, elevation: 660.5}
  - {name: 平瀬ダム, reading: ひらせだむ, operator: 山口県, address: 岩国市錦町広瀬5341番地1, elevation: 184.7}
starting_rain:
  - {basin: 臥龍橋水位観測所上流域, period: 実測8時間, amount: 110 mm}
criteria:
  - name: レベル5 氾濫特別警報・氾濫発生情報
    text: 氾濫発生水位に達したとき。水位にかかわらず、河川管理者から氾濫などの通報があったとき。
  - name: レベル4 氾濫危険警報
    text: 氾濫危険水位に達したとき。その前でも、3時間以内に氾濫発生水位に達すると予測したとき。
  - name: レベル3 氾濫警報
    text: 避難判断水位に達して上昇が見込まれるとき。その前でも、3時間以内に氾濫危険水位に達すると予測したとき。
  - name: レベル2 氾濫注意報
    text: 氾濫注意水位に達して上昇が見込まれるとき。
  - name: 臨時の洪水予報
    text: 堤防の損傷や施設の故障で氾濫のおそれが高まったとき、両官署が協議して発表します。
notified:
  - {name: 山口県河川課, method: 電話・メール, sender: 岩国土木建築事務所}
  - {name: 岩国市危機管理課, method: 電話・メール, sender: 岩国土木建築事務所}
  - {name: NTT五反田センタ, method: 気象情報伝送処理システム, sender: 下関地方気象台}
  - {name: 総務省消防庁, method: 気象情報伝送処理システム, sender: 下関地方気象台}
  - {name: 山口県防災危機管理課, method: 気象情報伝送処理システム, sender: 下関地方気象台}
  - {name: 日本放送協会, method: 気象情報伝送処理システム, sender: 下関地方気象台}
  - {name: 福岡管区気象台気象防災部予報課, method: 気象情報伝送処理システム, sender: 下関地方気象台}
