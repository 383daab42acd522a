type: flood
area: "350002000102"
serial: 1
issued: 2026-07-09 06:10
level: 2
headline: 錦川水系錦川下流部では、氾濫注意水位に到達し、今後、水位はさらに上昇する見込み
observed: 2026-07-09 06:00
step_minutes: 60
stations:
  - name: 臥龍橋
    level: 2
    text: 錦川の臥龍橋基準観測所（岩国市）では、「氾濫注意水位」に到達し、今後、水位はさらに上昇する見込みです。洪水に関する情報に注意してください。
    values: [4.25, 4.48, 4.66, 4.75]
rainfall:
  text: 多いところで1時間に35ミリの雨が降っています。この雨は当分この状態が続くでしょう。
  basins:
    - name: 臥龍橋上流域
      periods:
        - {start: "2026-07-08 21:00", end: "2026-07-09 06:00", amount: 124}
        - {start: "2026-07-09 06:00", end: "2026-07-09 09:00", amount: 45, forecast: true}
