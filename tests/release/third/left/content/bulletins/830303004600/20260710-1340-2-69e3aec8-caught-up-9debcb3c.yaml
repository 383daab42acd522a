type: flood
status: normal
area: "830303004600"
serial: 2
issued: 2026-07-10 13:40
level: 3
headline: 利根川水系桜川では、避難判断水位に到達し、今後、水位はさらに上昇する見込み
observed: 2026-07-10 13:30
step_minutes: 30
stations:
  - name: 桜橋（田土部）
    level: 3
    text: これは、高齢者等避難の発令の目安です。桜川の桜橋（田土部）基準観測所（土浦市）では、「避難判断水位」に到達しました。今後、水位はさらに上昇する見込みです。市町村からの避難情報に十分注意するとともに、適切な防災行動をとってください。
    values: [4.58, 4.66, 4.75, 4.83, 4.90, 4.95, 4.98]
rainfall:
  text: 所により1時間に25ミリの雨が降っています。今後もこの雨は降り続く見込みです。
  basins:
    - name: 桜川流域
      periods:
        - start: 2026-07-09 23:00
          end: 2026-07-10 13:30
          amount: 120
        - start: 2026-07-10 13:30
          end: 2026-07-10 16:30
          amount: 30
          forecast: true
