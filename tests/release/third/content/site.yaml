# A demonstration: the stations and their thresholds are real, and every flood is invented.
# It is not marked as a sample, because a sample is never mailed.
title: 川の洪水予報
base_url: https://flood.example.jp/
publisher: 見本河川事務所
municipalities:
  - code: "35208"
    name: 岩国市
    english: Iwakuni
    evacuation_url: https://city.example.jp/hinan/
    hazard_map_url: https://city.example.jp/hazard-map/
languages: [zh-Hans, ko, vi, pt]
fetch: {feed: "http://127.0.0.1/extra.xml"}
